target_sources(pf_core PRIVATE earlier_case.c forecast.c recorder.c resume.c run.c)
