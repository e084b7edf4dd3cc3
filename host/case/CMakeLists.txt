target_sources(pf_core PRIVATE
  buffer.c case.c column_names.c csv.c csv_number.c document.c domain.c file_kind.c follow.c
  json_parse.c json_writer.c keys.c lammps.c particle_file.c particle_header.c particle_row.c
  particle_table.c particles.c reference.c schema.c section.c settings.c shape_cache.c shapes.c
  text.c to_json.c unit_slips.c units.c value.c)
find_package(Threads REQUIRED)
target_link_libraries(pf_core PUBLIC Threads::Threads)
