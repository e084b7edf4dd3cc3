target_sources(pf_core PRIVATE choose.c device.c neighbours.c)
