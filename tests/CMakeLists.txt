find_package(Catch2 REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC nibproof_lsp Catch2::Catch2)
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "NIBPROOF_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";NIBPROOF_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
# Test code is long and runs once: optimising it costs more time than it saves.
target_compile_options(test_support PUBLIC -O0)

if(NIBPROOF_UNITY)
  target_precompile_headers(test_support PRIVATE support/catch.h <filesystem> <map> <set> <span>
    <llvm/ADT/BitVector.h> <llvm/ADT/DenseMap.h> <llvm/ADT/STLExtras.h> <llvm/Support/Error.h>)
  set_target_properties(test_support PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  set_source_files_properties(support/main.cpp support/paths.cpp PROPERTIES
    SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
endif()

# One program a folder of *_test.cpp files, named after the folder: tests/asm gives asm_tests.
file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder ${folders})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE test_support)
  if(NIBPROOF_UNITY)
    set_target_properties(${folder}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_precompile_headers(${folder}_tests REUSE_FROM test_support)
  endif()
  add_dependencies(${folder}_tests nibproof)
  add_test(NAME ${folder} COMMAND ${folder}_tests)
endforeach()
# The longest start first, so that no core stands idle at the end.
set_tests_properties(stdlib prover PROPERTIES COST 100)

file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.cpp)
add_executable(bench EXCLUDE_FROM_ALL ${bench_sources} support/paths.cpp support/sandbox.cpp support/lsp_client.cpp)
target_link_libraries(bench PRIVATE nibproof_lsp)
set_target_properties(bench PROPERTIES OUTPUT_NAME run_bench)
set_source_files_properties(bench/bench.cpp PROPERTIES COMPILE_DEFINITIONS
  "NIBPROOF_BENCH_PATH=\"${CMAKE_CURRENT_BINARY_DIR}/run_bench\"")
add_dependencies(bench nibproof)

# nibproof_fuzzer(NAME LIBRARY): fuzz/NAME_fuzz.cpp. Without NIBPROOF_FUZZ, which takes clang, the target only
# tells the linter how to compile that file.
function(nibproof_fuzzer name library)
  if(NIBPROOF_FUZZ)
    add_executable(${name}_fuzz EXCLUDE_FROM_ALL fuzz/${name}_fuzz.cpp)
    target_link_options(${name}_fuzz PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name}_fuzz OBJECT EXCLUDE_FROM_ALL fuzz/${name}_fuzz.cpp)
  endif()
  target_link_libraries(${name}_fuzz PRIVATE ${library})
endfunction()

nibproof_fuzzer(source nibproof_verifier_input)
nibproof_fuzzer(image nibproof_verifier_media_fs)
nibproof_fuzzer(debug nibproof_verifier_input)
