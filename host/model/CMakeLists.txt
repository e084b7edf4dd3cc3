target_sources(pf_core PRIVATE accuracy.c advice.c bodies.c collision.c contact_defaults.c lattice.c openings.c resistance.c
               model.c overlaps.c packing.c placement.c probes.c scales.c survey.c time_step.c
               travel.c)
