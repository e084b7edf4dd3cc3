target_sources(pf_core PRIVATE
  buffer.c error.c files.c numbers.c)
