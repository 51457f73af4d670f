find_package(Catch2 REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC nibproof_verifier Catch2::Catch2)
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "NIBPROOF_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";NIBPROOF_COMMAND=\"${PROJECT_BINARY_DIR}/nibproof\"")
# Test code is long and runs once: optimising it costs more time than it saves.
target_compile_options(test_support PUBLIC -O0)

# One program a folder of *_test.cpp files, named after the folder: tests/asm gives asm_tests.
file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder ${folders})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE test_support)
  add_dependencies(${folder}_tests nibproof)
  add_test(NAME ${folder} COMMAND ${folder}_tests)
endforeach()

file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.cpp)
add_executable(bench EXCLUDE_FROM_ALL ${bench_sources} support/paths.cpp support/sandbox.cpp)
target_link_libraries(bench PRIVATE nibproof_verifier)
set_target_properties(bench PROPERTIES OUTPUT_NAME run_bench)
set_source_files_properties(bench/bench.cpp PROPERTIES COMPILE_DEFINITIONS
  "NIBPROOF_BENCH_PATH=\"${CMAKE_CURRENT_BINARY_DIR}/run_bench\"")
add_dependencies(bench nibproof)

# nibproof_fuzzer(NAME <patterns>): fuzz/NAME_fuzz.cpp with just the sources that it needs. Without
# NIBPROOF_FUZZ, which takes clang, the target only tells the linter how to compile that file.
function(nibproof_fuzzer name)
  if(NIBPROOF_FUZZ)
    list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
    file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
    add_executable(${name}_fuzz EXCLUDE_FROM_ALL fuzz/${name}_fuzz.cpp ${sources})
    target_compile_options(${name}_fuzz PRIVATE -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -UNDEBUG
      -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
    target_link_options(${name}_fuzz PRIVATE -fsanitize=fuzzer,address,undefined)
  else()
    add_library(${name}_fuzz OBJECT EXCLUDE_FROM_ALL fuzz/${name}_fuzz.cpp)
  endif()
  target_include_directories(${name}_fuzz PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(${name}_fuzz PRIVATE NIBPROOF_CHECKOUT_STDLIB="")
  target_link_libraries(${name}_fuzz PRIVATE nibproof_llvm nibproof_re2)
endfunction()

nibproof_fuzzer(source asm/*.cpp asm/*/*.cpp)
nibproof_fuzzer(image verifier/media/*.cpp asm/output/write_file.cpp asm/source/read_file.cpp asm/nearest_name.cpp)
