# Builds against an installed pebbleflow: cmake -S examples -B build-examples
cmake_minimum_required(VERSION 3.18)
project(settle LANGUAGES C)

find_package(pebbleflow 0.1 REQUIRED)
add_executable(settle settle.c)
target_link_libraries(settle PRIVATE pebbleflow::pebbleflow)
