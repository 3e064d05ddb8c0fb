include_guard()

# Sets the variable named by `result` to the version that a header defines.
function(read_version header result)
  file(READ "${header}" text)
  set(parts "")
  foreach(part IN ITEMS MAJOR MINOR PATCH)
    string(REGEX MATCH "VERSION_${part} ([0-9]+)" line "${text}")
    list(APPEND parts ${CMAKE_MATCH_1})
  endforeach()
  list(JOIN parts "." version)
  set(${result} "${version}" PARENT_SCOPE)
endfunction()

# Adds a flag to the caller's WARNINGS.
function(add_warning name)
  message(DEBUG "Adding -W${name}")
  set(WARNINGS ${WARNINGS} -W${name} PARENT_SCOPE)
endfunction()
