# Reading and fitting meshes. It is apart from pf_core, which must not depend on these libraries.
pkg_check_modules(assimp REQUIRED IMPORTED_TARGET assimp)
pkg_check_modules(cminpack REQUIRED IMPORTED_TARGET cminpack)
pkg_check_modules(lbfgs REQUIRED IMPORTED_TARGET liblbfgs)

add_library(pf_fit STATIC
  cloud.c descend.c fit.c hollows.c mesh_format.c mesh_read.c mesh_repair.c mesh_weld.c off.c
  ply_check.c refine.c scan.c start.c)
target_link_libraries(pf_fit PUBLIC pf_core PRIVATE PkgConfig::assimp PkgConfig::cminpack PkgConfig::lbfgs)
