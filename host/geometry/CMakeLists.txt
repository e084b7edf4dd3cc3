target_sources(pf_core PRIVATE
  shape/extremes.c shape/field.c shape/grid.c shape/least_squares.c shape/mesh.c shape/moments.c
  shape/pebble.c shape/pebble_solver.c shape/pieces.c shape/samples.c shape/shape.c shape/surface.c)
target_sources(pf_core PRIVATE mesh/weld.c walls/parts.c walls/rays.c walls/solid.c walls/tree.c)

if(NOT PF_PROGRAM)
  return()
endif()

add_library(pf_fit STATIC
  fit/cloud.c fit/descend.c fit/fit.c fit/hollows.c fit/mesh_repair.c fit/refine.c
  fit/scan.c fit/start.c)
target_link_libraries(pf_fit PUBLIC pf_core PRIVATE PkgConfig::cminpack PkgConfig::lbfgs)
