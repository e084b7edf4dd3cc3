# The public functions. The C tests reach them through pf_core.
set(api_sources contacts.c fields.c globals.c handle.c lifetime.c options.c particles.c
    quantities.c walls.c)
target_sources(pf_core PRIVATE ${api_sources})

add_library(pf_shared SHARED ${api_sources})
add_library(pebbleflow::pebbleflow ALIAS pf_shared)
target_link_libraries(pf_shared PRIVATE pf_core pf_cuda)
target_include_directories(pf_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
# It exports the public header alone, and stays loaded, since OpenMP's threads outlive a dlclose.
target_link_options(pf_shared PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed
                    LINKER:-z,nodelete)
set_target_properties(pf_shared PROPERTIES OUTPUT_NAME pebbleflow EXPORT_NAME pebbleflow
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# A wheel cannot hold the links to a numbered name.
if(NOT SKBUILD)
  set_target_properties(pf_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
endif()
