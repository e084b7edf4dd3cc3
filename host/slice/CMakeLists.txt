find_package(PNG REQUIRED)
target_sources(pf_core PRIVATE canvas.c lettering.c palette.c picture.c plane.c png.c slice.c)
target_link_libraries(pf_core PRIVATE PNG::PNG)
