cmake_minimum_required(VERSION 3.21)

include(cmake/Helpers.cmake)

# Hover GREETER_VERSION below, then trace it: it is read from a header, inside a function.
read_version(src/greeter.h GREETER_VERSION)
project(Greeter VERSION ${GREETER_VERSION} LANGUAGES C)

option(GREETER_STRICT "Treat warnings as errors" OFF)
set(GREETER_GREETING "Hello" CACHE STRING "What the program says")

set(WARNINGS -Wall)
add_warning(extra)
add_warning(shadow)

# Switch the preset in the status bar, and the other branch is dimmed.
if(GREETER_STRICT)
  add_warning(error)
else()
  message(VERBOSE "Warnings are not errors")
endif()

add_subdirectory(src)

message(STATUS "Greeter ${PROJECT_VERSION} is built from ${GREETER_SOURCES}")
message(STATUS "Warnings: ${WARNINGS}")
