target_sources(pf_core PRIVATE
  archive_read.c archive_write.c csv.c csv_number.c csv_write.c document.c file_kind.c gzip.c json_file.c
  json_parse.c json_writer.c png.c records.c stl.c text.c triangles.c)
target_sources(pf_core PRIVATE
  particles/column_names.c particles/lammps.c particles/particle_header.c
  particles/particle_table.c particles/units.c)
target_sources(pf_core PRIVATE
  meshes/mesh_format.c meshes/mesh_read.c meshes/off.c meshes/ply_check.c)
target_link_libraries(pf_core PUBLIC ZLIB::ZLIB PRIVATE PNG::PNG PkgConfig::assimp)
