target_sources(pf_core PRIVATE bodies.c contact_defaults.c lattice.c model.c packing.c placement.c
               scales.c time_step.c)
