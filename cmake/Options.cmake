# Compiler settings that every target of the project shares.
add_library(pf_options INTERFACE)
target_include_directories(pf_options INTERFACE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(pf_options INTERFACE _GNU_SOURCE PF_VERSION="${PROJECT_VERSION}")

set(pf_flags -Wall -Wextra -Wshadow -Wformat=2 -Wundef -fno-math-errno)
if(PF_WERROR)
  list(APPEND pf_flags -Werror)
endif()
if(PF_SANITIZE)
  set(pf_sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  list(APPEND pf_flags ${pf_sanitizers} -fno-omit-frame-pointer -g1)
  target_link_options(pf_options INTERFACE ${pf_sanitizers})
endif()
target_compile_options(pf_options INTERFACE
  "$<$<COMPILE_LANGUAGE:C,CXX>:${pf_flags}>"
  "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>")
