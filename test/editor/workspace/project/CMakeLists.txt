cmake_minimum_required(VERSION 3.21)
project(Sample NONE)

set(FLAVOUR "plain" CACHE STRING "Chosen by the presets")

function(compute_version)
  set(VERSION "1.4.2" PARENT_SCOPE)
  set(NOTE "kept inside")
endfunction()

set(NOTE "outer note")
compute_version()
add_subdirectory(lib)
message(STATUS "top: ${VERSION} ${NOTE} ${FLAVOUR}")
