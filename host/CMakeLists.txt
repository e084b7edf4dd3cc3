add_subdirectory(util)
add_subdirectory(shape)
add_subdirectory(case)
add_subdirectory(fit)
