pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

# Each tests/unit/test_NAME.c is one cmocka program.
file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source IN LISTS unit_tests)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(${name} PRIVATE pf_converge pf_settle pf_sweep pf_report pf_core pf_cuda_absent
                        PkgConfig::cmocka)
  target_compile_definitions(${name} PRIVATE PF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  add_test(NAME ${name} COMMAND ${name})
endforeach()

add_executable(test_released released/test_released.c)
set_target_properties(test_released PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(test_released PRIVATE pf_shared pf_options PkgConfig::cmocka m)
add_test(NAME test_released COMMAND test_released)

# The program as -DPF_MPI=ON builds it: this object takes the place of pf_sweep's ranks_plain.c.
find_package(MPI COMPONENTS C)
if(MPI_C_FOUND)
  add_executable(pebbleflow_mpi ${PROJECT_SOURCE_DIR}/host/commands/sweep/ranks_mpi.c)
  target_link_libraries(pebbleflow_mpi PRIVATE pf_cli pf_cuda_absent MPI::MPI_C)
endif()

# The stand-in checks every access itself, by a means that does not go with AddressSanitizer.
if(NOT PF_SANITIZE)
  add_subdirectory(standin)
endif()
