# Reads a run's folder back, for sweeps and reports.
add_library(pf_history STATIC history.c json_file.c measures.c table.c)
target_link_libraries(pf_history PUBLIC pf_core)
