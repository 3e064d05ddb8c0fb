set(NOTE "inner note")
message(STATUS "lib: ${VERSION} ${NOTE}")
