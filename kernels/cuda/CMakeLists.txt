# pf_cuda provides pf_cuda_backend_create: the real one, or one that says there is none.
# pf_core calls it, so the linker is told to take it wherever the library stands in the line.
add_library(pf_cuda_provider INTERFACE)
target_link_options(pf_cuda_provider INTERFACE LINKER:-u,pf_cuda_backend_create)

add_library(pf_cuda_absent STATIC absent.c)
target_link_libraries(pf_cuda_absent PRIVATE pf_options PUBLIC pf_cuda_provider)

file(GLOB PF_CUDA_SOURCES CONFIGURE_DEPENDS *.cu)
set(PF_CUDA_SOURCES ${PF_CUDA_SOURCES} CACHE INTERNAL "")

if(NOT PF_HAVE_CUDA)
  add_library(pf_cuda ALIAS pf_cuda_absent)
  return()
endif()

add_library(pf_cuda STATIC ${PF_CUDA_SOURCES})
target_link_libraries(pf_cuda PRIVATE pf_options PUBLIC pf_cuda_provider)
set_target_properties(pf_cuda PROPERTIES CUDA_STANDARD 17 CUDA_STANDARD_REQUIRED ON
                      CUDA_RUNTIME_LIBRARY Static CUDA_VISIBILITY_PRESET hidden)
target_compile_options(pf_cuda PRIVATE -Xcompiler=-Wall,-Wextra)
if(PF_WERROR)
  target_compile_options(pf_cuda PRIVATE -Werror=all-warnings -Xcompiler=-Werror)
endif()
