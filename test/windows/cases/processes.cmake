#--- script 3.x: the environment ignores case, and keeps it
set(ENV{MixedCase} 1)
set(ENV{Changed} 1)
set(ENV{CHANGED} 2)
set(ENV{Emptied} 1)
set(ENV{Emptied} "")
message("$ENV{MIXEDCASE} $ENV{changed} $ENV{systemroot}")
if(DEFINED ENV{Emptied})
  message("it is still defined")
endif()
execute_process(COMMAND ${CMAKE_COMMAND} -E environment OUTPUT_VARIABLE all)
string(REGEX MATCHALL "(M[a-zA-Z]+=1|C[a-zA-Z]+=2|E[a-zA-Z]+=|S[a-zA-Z]+[tT]=)" seen "${all}")
list(SORT seen)
show(seen)

#--- script: output and errors in one variable
file(WRITE both.cmake "foreach(n RANGE 40)\nmessage(STATUS out\${n})\nmessage(err\${n})\nendforeach()")
execute_process(COMMAND ${CMAKE_COMMAND} -P both.cmake OUTPUT_VARIABLE both ERROR_VARIABLE both)
execute_process(COMMAND ${CMAKE_COMMAND} -P both.cmake OUTPUT_FILE both.txt ERROR_FILE both.txt)
show(both)

#--- script: locks
file(WRITE try.cmake "file(LOCK C:/Area/held TIMEOUT 0 RESULT_VARIABLE result)\nmessage(\${result})")
file(LOCK C:/Area/held)
execute_process(COMMAND ${CMAKE_COMMAND} -P try.cmake ERROR_VARIABLE while_held)
file(LOCK C:/Area/held RELEASE)
execute_process(COMMAND ${CMAKE_COMMAND} -P try.cmake ERROR_VARIABLE afterwards)
show(while_held afterwards)

#--- script: batch files, pipelines and failures
execute_process(COMMAND C:/Area/Bin/Run.bat word OUTPUT_VARIABLE out ERROR_VARIABLE err RESULT_VARIABLE result)
show(out err result)
execute_process(COMMAND cmd /c cd WORKING_DIRECTORY [[C:\Area\Src]] OUTPUT_VARIABLE out)
execute_process(COMMAND no-such-program RESULT_VARIABLE result)
show(out result)
execute_process(COMMAND ${CMAKE_COMMAND} -E echo "a \"b\" c\\" "" %PATH% COMMAND ${CMAKE_COMMAND} -E cat - OUTPUT_VARIABLE out
  RESULTS_VARIABLE result)
show(out result)
execute_process(COMMAND ${CMAKE_COMMAND} -E sleep 30 TIMEOUT 0.5 RESULT_VARIABLE result)
separate_arguments(words NATIVE_COMMAND [[a\b "c d" e\"f]])
get_filename_component(program "CMD /c" PROGRAM PROGRAM_ARGS rest)
show(result words program rest)
