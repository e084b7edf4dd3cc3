target_sources(pf_core PRIVATE
  run/earlier_case.c run/forecast.c run/last_checkpoint.c run/recorder.c run/resume.c run/run.c)

if(NOT PF_PROGRAM)
  return()
endif()

add_library(pf_settle STATIC
  settle/drop.c settle/fall.c settle/grain.c settle/path.c settle/result.c settle/width.c)
target_link_libraries(pf_settle PUBLIC pf_fit)

add_library(pf_bench STATIC
  bench/measure.c bench/record.c bench/scenes.c bench/yardstick.c)
target_link_libraries(pf_bench PUBLIC pf_core)

add_library(pf_selftest STATIC
  selftest/cases.c selftest/compare.c selftest/kernels.c selftest/plain.c selftest/scenes.c
  selftest/twin.c)
target_link_libraries(pf_selftest PUBLIC pf_core)
# It runs on small scenes alone, so its build time counts for more than its speed.
set_source_files_properties(selftest/plain.c PROPERTIES COMPILE_OPTIONS -O1)

add_library(pf_sweep STATIC
  sweep/check.c sweep/execute.c sweep/pool.c sweep/resources.c sweep/sweep.c sweep/table.c)
target_link_libraries(pf_sweep PUBLIC pf_sweep_folder)
option(PF_MPI "Let the ranks of mpirun share a sweep as they go (needs Open MPI)" OFF)
if(PF_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  target_sources(pf_sweep PRIVATE sweep/ranks_mpi.c)
  target_link_libraries(pf_sweep PRIVATE MPI::MPI_C)
else()
  target_sources(pf_sweep PRIVATE sweep/ranks_plain.c)
endif()

add_library(pf_converge STATIC
  converge/estimate.c converge/grids.c converge/outcome.c converge/quantity.c converge/reading.c
  converge/series.c converge/study.c)
target_link_libraries(pf_converge PUBLIC pf_sweep)
