add_library(pf_bench STATIC measure.c scenes.c yardstick.c)
target_link_libraries(pf_bench PUBLIC pf_core)
