target_sources(pf_core PRIVATE error.c files.c numbers.c)
