# pebbleflow-standin: the program with the real files of kernels/cuda, built as host code against a
# stand-in for the CUDA runtime. It is a test fixture, and is never installed.
find_program(PF_NVCC NAMES ${CMAKE_CUDA_COMPILER} $ENV{CUDACXX} nvcc)
get_filename_component(nvcc "${PF_NVCC}" REALPATH)
get_filename_component(nvcc_folder "${nvcc}" DIRECTORY)
find_path(PF_CUDA_INCLUDE curand_kernel.h HINTS ${nvcc_folder}/../include
          PATHS /usr/local/cuda/include /opt/cuda/include)
find_path(PF_THRUST_INCLUDE thrust/sort.h HINTS ${PF_CUDA_INCLUDE}/cccl ${PF_CUDA_INCLUDE})
if(NOT PF_CUDA_INCLUDE OR NOT PF_THRUST_INCLUDE)
  message(STATUS "No CUDA headers: the tests of the CUDA back end will be skipped")
  return()
endif()
enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
find_package(Threads REQUIRED)
find_library(PF_BOOST_CONTEXT boost_context REQUIRED)

add_library(pf_standin OBJECT blocks.cpp calls.cpp launches.cpp memory.cpp races.cpp streams.cpp
            ${PF_CUDA_SOURCES})
target_include_directories(pf_standin BEFORE PUBLIC include)
target_include_directories(pf_standin SYSTEM PUBLIC ${PF_CUDA_INCLUDE} ${PF_THRUST_INCLUDE})
target_compile_definitions(pf_standin PUBLIC THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
target_link_libraries(pf_standin PUBLIC pf_options Threads::Threads ${PF_BOOST_CONTEXT} ${CMAKE_DL_LIBS})
# The stand-in finds a kernel's name among the program's exported symbols.
target_link_options(pf_standin INTERFACE -rdynamic)

# nvcc fuses multiplications with additions. Doing so here too shows that the tolerances of
# `pebbleflow selftest` allow for it.
set(device_flags -O2 -ffp-contract=fast -fsanitize=thread)
file(STRINGS /proc/cpuinfo has_fma REGEX "^flags.* fma " LIMIT_COUNT 1)
if(has_fma)
  list(APPEND device_flags -mfma)
endif()
set_source_files_properties(${PF_CUDA_SOURCES} planted.cu PROPERTIES
                            LANGUAGE CXX COMPILE_OPTIONS "-xc++;${device_flags}")
set_source_files_properties(calls.cpp memory.cpp streams.cpp PROPERTIES COMPILE_OPTIONS -O1)

add_executable(pebbleflow-standin)
target_link_libraries(pebbleflow-standin PRIVATE pf_cli pf_standin)

add_executable(standin-planted planted.cu)
target_link_libraries(standin-planted PRIVATE pf_standin)

add_executable(standin-steering ../unit/test_steering.c)
target_compile_definitions(standin-steering PRIVATE PF_TESTED_BACKEND="cuda")
target_link_libraries(standin-steering PRIVATE pf_core pf_standin PkgConfig::cmocka)
add_test(NAME standin_steering COMMAND standin-steering)
