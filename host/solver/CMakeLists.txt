target_sources(pf_core PRIVATE
  device/choose.c device/device.c device/neighbours.c device/working_set.c)
target_sources(pf_core PRIVATE
  walls/assembly.c walls/chart.c walls/form.c walls/layout.c walls/raster.c walls/tracing.c)
target_sources(pf_core PRIVATE
  model/accuracy.c model/advice.c model/averages.c model/bodies.c model/build.c model/census.c
  model/collision.c model/contact_defaults.c model/controls.c model/cuts.c model/draw.c
  model/estimate.c model/flow_scales.c model/fluid_step.c model/hertz_scales.c model/lattice.c
  model/openings.c model/ordeal.c model/overlaps.c model/packing.c model/pairings.c
  model/placement.c model/probes.c model/remodel.c model/resistance.c model/roster.c
  model/schedule.c model/survey.c model/time_step.c model/travel.c model/wall_case.c model/walls.c)
target_sources(pf_core PRIVATE
  sim/applied.c sim/contacts.c sim/control.c sim/control_checks.c sim/faults.c sim/feed.c
  sim/fields.c sim/frozen.c sim/loading.c sim/means.c sim/particles.c sim/probes.c sim/profile.c
  sim/sampling.c sim/seating.c sim/simulation.c sim/softness.c sim/steer.c sim/step.c sim/storage.c
  sim/totals.c sim/travel.c sim/turnover.c sim/wall_change.c sim/walls.c)
target_sources(pf_core PRIVATE
  checkpoint/averages.c checkpoint/device_blocks.c checkpoint/restore.c checkpoint/save.c
  checkpoint/saved_state.c checkpoint/set_values.c)
