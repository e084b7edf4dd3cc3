target_sources(pf_core PRIVATE error.c files.c gzip.c numbers.c)
