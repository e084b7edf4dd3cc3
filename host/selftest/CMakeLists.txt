add_library(pf_selftest STATIC cases.c compare.c kernels.c plain.c scenes.c twin.c)
target_link_libraries(pf_selftest PUBLIC pf_core)
# It runs on small scenes alone, so its build time counts for more than its speed.
set_source_files_properties(plain.c PROPERTIES COMPILE_OPTIONS -O1)
