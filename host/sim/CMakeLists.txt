target_sources(pf_core PRIVATE faults.c frozen.c observe.c simulation.c steer.c step.c storage.c
               travel.c)
