"""Bundles a wheel's libraries with delvewheel, which must be told where Visual Studio keeps Clang's OpenMP."""

import os
import subprocess
import sys
from pathlib import Path

wheel, destination = sys.argv[1:]
vswhere = Path(os.environ["PROGRAMFILES(X86)"], "Microsoft Visual Studio/Installer/vswhere.exe")
search = [str(vswhere), "-latest", "-products", "*", "-find", r"VC\Tools\Llvm\x64\bin\libomp.dll"]
found = subprocess.run(search, capture_output=True, text=True, check=True).stdout.splitlines()
paths = [argument for library in found for argument in ("--add-path", str(Path(library).parent))]
subprocess.run([sys.executable, "-m", "delvewheel", "repair", *paths, "-w", destination, wheel], check=True)
