set(sources main.c)

# This stays in the directory's own scope: trace WARNINGS at the end of the top file to see it left behind.
list(APPEND WARNINGS -Wconversion)

add_executable(greeter ${sources})
target_compile_definitions(greeter PRIVATE "GREETING=\"${GREETER_GREETING}\"")
target_compile_options(greeter PRIVATE "$<$<NOT:$<C_COMPILER_ID:MSVC>>:${WARNINGS}>")

set(GREETER_SOURCES ${sources} PARENT_SCOPE)
