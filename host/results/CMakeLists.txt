target_sources(pf_core PRIVATE
  output/folder.c output/series.c output/snapshots.c output/summary.c output/table_marks.c
  output/profiles.c output/rows.c output/tables.c output/vtk_contacts.c output/vtk_fields.c
  output/vtk_grid.c output/vtk_particles.c output/vtk_walls.c output/wall_surface.c)
target_sources(pf_core PRIVATE
  slice/canvas.c slice/lettering.c slice/palette.c slice/picture.c slice/plane.c slice/slice.c slice/wall_section.c)

if(NOT PF_PROGRAM)
  return()
endif()

add_library(pf_history STATIC
  history/history.c history/measures.c history/needs.c history/table.c)
target_link_libraries(pf_history PUBLIC pf_core)

add_library(pf_sweep_folder STATIC
  sweep_folder/axis.c sweep_folder/ensemble.c sweep_folder/manifest.c sweep_folder/plan.c
  sweep_folder/row.c sweep_folder/statistics.c)
target_link_libraries(pf_sweep_folder PUBLIC pf_history)

add_library(pf_report STATIC
  report/analysis.c report/frames.c report/outlines.c report/packing.c report/page.c
  report/pictures.c report/run_data.c report/scene.c report/scene_particles.c report/scene_walls.c
  report/snapshot.c report/study_data.c report/sweep_data.c report/values.c report/wall_motion.c
  report/wall_outlines.c)
target_link_libraries(pf_report PUBLIC pf_sweep_folder)
pf_embed(pf_report pf_report_style report/page/style.css)
set(scripts elements.js axes.js chart.js setup.js player.js settle.js raster.js bodies.js camera.js
  scene.js profiles.js run.js results.js means.js convergence.js sweep.js main.js)
list(TRANSFORM scripts PREPEND report/page/)
pf_embed(pf_report pf_report_script ${scripts})
