# Starts each project in cases/.
cmake_minimum_required(VERSION 3.12)
project(Cases NONE)

# show(<scope> [<name>...] PROPERTY <property>...) prints the properties that are set.
function(show)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "" PROPERTY)
  set(text "")
  foreach(property IN LISTS arg_PROPERTY)
    get_property(value ${arg_UNPARSED_ARGUMENTS} PROPERTY ${property})
    if(DEFINED value)
      string(APPEND text " ${property}=[${value}]")
    endif()
  endforeach()
  message("${arg_UNPARSED_ARGUMENTS}:${text}")
endfunction()

macro(print variable)
  if(DEFINED ${variable})
    message("${variable}=[${${variable}}]")
  else()
    message("${variable} is unset")
  endif()
  unset(${variable})
endmacro()

# subdirectory(<name> <code>) adds a subdirectory whose list file is that code.
function(subdirectory name code)
  file(WRITE "${CMAKE_CURRENT_SOURCE_DIR}/${name}/CMakeLists.txt" "${code}")
  add_subdirectory(${name} ${ARGN})
endfunction()

macro(policy id state)
  if(POLICY ${id})
    cmake_policy(SET ${id} ${state})
  endif()
endmacro()
