"""Damages small files, and checks what the readers make of them. docs/files.md says how to run it."""
