cmake_minimum_required(VERSION 3.21)
project(Options NONE)

option(WITH_DOCS "Build the manual" OFF)
if(WITH_DOCS)
  add_custom_target(manual)
endif()

set(SHELL sh)
if(WIN32)
  set(SHELL cmd)
  message(STATUS "inside: ${SHELL}")
endif()
message(STATUS "docs: ${WITH_DOCS}")
