target_sources(pf_core PRIVATE archive_read.c archive_write.c records.c restore.c save.c
               saved_state.c)
target_link_libraries(pf_core PUBLIC ZLIB::ZLIB)
