target_sources(pf_core PRIVATE recorder.c run.c)
