# Apple's compiler takes OpenMP from Homebrew's libomp, which is not on the default paths.
if(APPLE AND NOT OpenMP_ROOT AND NOT DEFINED ENV{OpenMP_ROOT})
  find_path(OpenMP_ROOT include/omp.h PATHS /opt/homebrew/opt/libomp /usr/local/opt/libomp NO_DEFAULT_PATH)
endif()

find_package(Threads REQUIRED)
find_package(OpenMP COMPONENTS CXX)
if(NOT OpenMP_CXX_FOUND AND SURVSEL_REQUIRE_OPENMP)
  message(FATAL_ERROR "OpenMP was not found. Install it (libomp for Clang), or turn SURVSEL_REQUIRE_OPENMP off.")
elseif(NOT OpenMP_CXX_FOUND)
  message(WARNING "OpenMP was not found: survsel will run on one thread.")
endif()
