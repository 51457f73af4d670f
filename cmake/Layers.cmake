# nibproof_layer(FOLDER [APART] [COLD] [COMMAND name] [ON <folders>] [USES <libraries>]) makes the sources of one folder a
# library, such as nibproof_asm_core, or else the command. It adds a line to layers.txt for the layers' test.

file(WRITE ${PROJECT_BINARY_DIR}/layers.txt "")

# A precompiled header serves only units with its own options, so there is one for each of these.
set(nibproof_hot_options -fno-exceptions)
set(nibproof_cold_options -fno-exceptions $<$<CONFIG:Release>:-O1>)

function(nibproof_layer folder)
  cmake_parse_arguments(ARG "APART;COLD" "COMMAND" "ON;USES" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(ARG_COMMAND)
    set(target ${ARG_COMMAND})
    add_executable(${target} ${sources})
  else()
    string(REPLACE "/" "_" target nibproof_${folder})
    add_library(${target} STATIC ${sources})
  endif()
  list(JOIN ARG_ON " " bases)
  file(APPEND ${PROJECT_BINARY_DIR}/layers.txt "${folder} ${bases}\n")
  list(TRANSFORM ARG_ON REPLACE "/" "_")
  list(TRANSFORM ARG_ON PREPEND nibproof_)
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PUBLIC ${ARG_ON} ${ARG_USES})
  set(heat hot)
  if(ARG_COLD)
    set(heat cold)
  endif()
  target_compile_options(${target} PRIVATE ${nibproof_${heat}_options})

  if(NIBPROOF_UNITY)
    if(NOT ARG_APART)
      set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    endif()
    target_precompile_headers(${target} REUSE_FROM nibproof_${heat}_headers)
  endif()
endfunction()

# Reading the standard library and LLVM's headers is a third of the cost of compiling any one unit.
if(NIBPROOF_UNITY)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/headers.cpp CONTENT "")
  foreach(heat hot cold)
    add_library(nibproof_${heat}_headers OBJECT ${PROJECT_BINARY_DIR}/headers.cpp)
    target_compile_options(nibproof_${heat}_headers PRIVATE ${nibproof_${heat}_options})
    target_link_libraries(nibproof_${heat}_headers PRIVATE nibproof_llvm)
    target_precompile_headers(nibproof_${heat}_headers PRIVATE
      <algorithm> <array> <deque> <functional> <map> <memory> <optional> <set> <span> <string> <unordered_map> <vector>
      <llvm/ADT/BitVector.h> <llvm/ADT/DenseMap.h> <llvm/ADT/STLExtras.h> <llvm/ADT/SmallString.h>
      <llvm/ADT/StringExtras.h> <llvm/Support/Error.h> <llvm/Support/FileSystem.h> <llvm/Support/Path.h>
      <llvm/Support/raw_ostream.h>)
  endforeach()
endif()
