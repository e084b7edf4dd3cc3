target_sources(pf_core PRIVATE
  extremes.c field.c grid.c least_squares.c mesh.c moments.c pebble.c pebble_solver.c pieces.c
  samples.c shape.c stl.c surface.c)
target_include_directories(pf_core SYSTEM PRIVATE ${PF_RANDOM123_INCLUDE})
