target_sources(pf_core PRIVATE
  contact_keys.c courses.c domain.c follow.c groups.c keys.c load.c materials.c output.c
  output_keys.c particle_file.c
  particle_row.c particles.c reference.c schema.c section.c settings.c shape_cache.c shapes.c
  to_json.c unit_slips.c value.c wall_keys.c walls.c particle_arrays.c)
