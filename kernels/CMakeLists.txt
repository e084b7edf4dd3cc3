target_sources(pf_core PRIVATE cpu/cpu_backend.c cpu/memory.c cpu/room.c)
target_include_directories(pf_core SYSTEM PRIVATE ${PF_RANDOM123_INCLUDE})

# The kernels, compiled for one instruction set. The back end picks one when it starts.
function(pf_cpu_variant name lanes)
  add_library(${name} OBJECT cpu/variant.c cpu/sweep.c)
  target_link_libraries(${name} PRIVATE pf_options OpenMP::OpenMP_C)
  target_compile_definitions(${name} PRIVATE PF_VARIANT=${name} PF_LANES=${lanes})
  target_compile_options(${name} PRIVATE -ffp-contract=fast -fno-trapping-math ${ARGN})
  if(PF_SANITIZE)
    target_compile_options(${name} PRIVATE -Og)
  endif()
  # The fuzzers aim at the readers, and Clang takes many minutes to instrument the kernels.
  if(PF_FUZZ)
    set_source_files_properties(cpu/variant.c cpu/sweep.c PROPERTIES COMPILE_OPTIONS
                                -fno-sanitize=all)
  endif()
  target_sources(pf_core PRIVATE $<TARGET_OBJECTS:${name}>)
endfunction()

pf_cpu_variant(pf_cpu_portable 4)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(avx2 -mavx2 -mfma -mf16c -mbmi -mbmi2 -mpopcnt)
  pf_cpu_variant(pf_cpu_avx2 8 ${avx2} -mtune=haswell)
  pf_cpu_variant(pf_cpu_avx512 16 ${avx2} -mavx512f -mavx512dq -mavx512vl -mavx512bw
                 -mtune=skylake-avx512)
endif()

add_subdirectory(cuda)
