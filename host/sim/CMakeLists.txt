target_sources(pf_core PRIVATE faults.c observe.c simulation.c step.c storage.c)
