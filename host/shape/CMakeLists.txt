target_sources(pf_core PRIVATE
  extremes.c field.c grid.c mesh.c moments.c pieces.c samples.c shape.c surface.c)
