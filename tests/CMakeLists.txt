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
