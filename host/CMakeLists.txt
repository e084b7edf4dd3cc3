# The layers, each of which uses only those before it. What the C library needs goes into pf_core,
# and what only the program needs into libraries of its own.
foreach(layer base formats geometry case solver results commands api)
  add_subdirectory(${layer})
endforeach()
if(PF_PROGRAM)
  add_subdirectory(cli)
endif()
