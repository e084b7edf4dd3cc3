add_library(pf_settle STATIC drop.c fall.c grain.c path.c result.c width.c)
target_link_libraries(pf_settle PUBLIC pf_fit pf_core)
