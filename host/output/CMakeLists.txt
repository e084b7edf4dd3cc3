target_sources(pf_core PRIVATE folder.c series.c snapshots.c summary.c table_marks.c tables.c
               vtk_fields.c vtk_particles.c)
target_link_libraries(pf_core PUBLIC Threads::Threads)
