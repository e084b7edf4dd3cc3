# The program without its CUDA back end, so that the tests can link another in its place.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(pf_cli OBJECT ${sources})
target_link_libraries(pf_cli PUBLIC pf_bench pf_converge pf_fit pf_report pf_selftest pf_settle pf_sweep pf_core)
foreach(starter settling drag shear heap)
  pf_embed(pf_cli pf_starter_${starter} starters/${starter}.json)
endforeach()
foreach(shipped water_column water_pipe hopper drum water_tank water_waves)
  pf_embed(pf_cli pf_starter_${shipped} ${PROJECT_SOURCE_DIR}/cases/${shipped}.json)
endforeach()
pf_embed(pf_cli pf_starter_paddle ${PROJECT_SOURCE_DIR}/cases/paddle.obj)

add_executable(pebbleflow)
target_link_libraries(pebbleflow PRIVATE pf_cli pf_cuda)
