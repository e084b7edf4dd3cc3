target_sources(pf_core PRIVATE folder.c series.c summary.c tables.c vtk_fields.c vtk_particles.c)
