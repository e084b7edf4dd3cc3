cmake_minimum_required(VERSION 3.18)
project(pebbleflow VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Resolved flow around pebble-shaped particles")

set(PF_PROGRAM ON CACHE STRING "Build the program as well as the library: ON, OFF or AUTO")
option(PF_TESTS "Build the tests (needs cmocka)" OFF)
option(PF_FUZZ "Build the fuzzers (needs Clang)" OFF)
option(PF_WERROR "Treat compiler warnings as errors" OFF)
option(PF_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(cmake/Options.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Embed.cmake)
include(cmake/Cuda.cmake)

# What the library and the program share, less the CUDA back end. Each layer adds its own sources.
add_library(pf_core STATIC)
target_link_libraries(pf_core PUBLIC pf_options PkgConfig::cjson OpenMP::OpenMP_C
                      Threads::Threads m)

add_subdirectory(kernels)
add_subdirectory(host)
include(cmake/Install.cmake)

if(PF_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
if(PF_TESTS)
  enable_testing()
  add_subdirectory(tests)
  # What ctest runs, and no more. Each test is named as its program is.
  get_directory_property(c_tests DIRECTORY tests TESTS)
  add_custom_target(c_tests)
  add_dependencies(c_tests ${c_tests})
endif()
