# Generating code with string(CONFIGURE), inside block() scopes.
cmake_minimum_required(VERSION 3.25)
set(template [[
#cmakedefine HAVE_FEATURE
#cmakedefine01 IS_SHARED
static const char @name@_version[] = "${major}.${minor}";
]])
function(render name index)
  block(PROPAGATE text)
    math(EXPR major "${index} / 100")
    math(EXPR minor "${index} % 100")
    math(EXPR HAVE_FEATURE "${index} & 1")
    set(IS_SHARED ON)
    string(CONFIGURE "${template}" text)
  endblock()
  math(EXPR id "${index} * 31" OUTPUT_FORMAT HEXADECIMAL)
  string(CONCAT text "/* " ${id} " */\n" "${text}")
  return(PROPAGATE text)
endfunction()
math(EXPR count "40000 * ${SCALE}")
foreach(i RANGE 1 ${count})
  render(component_${i} ${i})
  string(JOIN ", " row ${i} "component_${i}" 0)
  string(PREPEND row "{")
endforeach()
message(STATUS "${text}${row}")
