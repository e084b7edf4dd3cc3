# Each fuzz_NAME.c is one libFuzzer program. scripts/fuzz builds and runs them.
file(GLOB fuzzers CONFIGURE_DEPENDS fuzz_*.c)
foreach(source IN LISTS fuzzers)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE pf_fit pf_sweep pf_report pf_core pf_cuda_absent)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endforeach()
