add_library(pf_report STATIC frames.c outlines.c page.c run_data.c snapshot.c sweep_data.c values.c)
target_link_libraries(pf_report PUBLIC pf_sweep)
pf_embed(pf_report pf_report_style page/style.css)
pf_embed(pf_report pf_report_script
  page/elements.js page/chart.js page/setup.js page/player.js page/settle.js page/run.js
  page/sweep.js page/main.js)
