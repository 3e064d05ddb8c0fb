cmake_minimum_required(VERSION 3.21)
project(Linked C)

set(GREETING hello)
configure_file(config.h.in config.h)

add_library(core INTERFACE)
target_compile_definitions(core INTERFACE USE_CORE)
add_library(spare INTERFACE)

add_executable(app main.c)
target_link_libraries(app PRIVATE core "-l<b>&amp")
