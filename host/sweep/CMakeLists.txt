add_library(pf_sweep STATIC
  axis.c check.c execute.c manifest.c plan.c pool.c resources.c row.c sweep.c table.c)
target_link_libraries(pf_sweep PUBLIC pf_history)

option(PF_MPI "Let the ranks of mpirun share a sweep as they go (needs Open MPI)" OFF)
if(PF_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  target_sources(pf_sweep PRIVATE ranks_mpi.c)
  target_link_libraries(pf_sweep PRIVATE MPI::MPI_C)
else()
  target_sources(pf_sweep PRIVATE ranks_plain.c)
endif()
