# Finds the libraries and wraps each in an interface target: nibproof_llvm, nibproof_re2, nibproof_toml,
# nibproof_json.

# LLVM is found through llvm-config, because its CMake package makes LLVMSupport depend on libz3.so.
# -DLLVM_CONFIG=llvm-config-19, or a full path, chooses one of several.
find_program(LLVM_CONFIG
  NAMES llvm-config llvm-config-19 llvm-config-18 llvm-config-17 llvm-config-16 llvm-config-15 llvm-config-14
  REQUIRED)
execute_process(COMMAND ${LLVM_CONFIG} --includedir OUTPUT_VARIABLE llvm_include OUTPUT_STRIP_TRAILING_WHITESPACE)
execute_process(COMMAND ${LLVM_CONFIG} --libdir OUTPUT_VARIABLE llvm_lib OUTPUT_STRIP_TRAILING_WHITESPACE)
if(NOT EXISTS ${llvm_lib}/libLLVMSupport.a)
  message(FATAL_ERROR "${llvm_lib}/libLLVMSupport.a is missing: install llvm-dev, or run ./dev test")
endif()
find_package(Threads REQUIRED)
add_library(nibproof_llvm INTERFACE)
target_include_directories(nibproof_llvm SYSTEM INTERFACE ${llvm_include})
target_link_libraries(nibproof_llvm INTERFACE
  ${llvm_lib}/libLLVMSupport.a ${llvm_lib}/libLLVMDemangle.a Threads::Threads ${CMAKE_DL_LIBS})
set(system_libraries "")
foreach(name tinfo z)
  find_library(${name}_LIBRARY ${name})
  if(${name}_LIBRARY)
    list(APPEND system_libraries ${name})
  endif()
endforeach()
target_link_libraries(nibproof_llvm INTERFACE ${system_libraries})

find_package(PkgConfig REQUIRED)
pkg_check_modules(RE2 REQUIRED re2)
add_library(nibproof_re2 INTERFACE)
target_include_directories(nibproof_re2 SYSTEM INTERFACE ${RE2_INCLUDE_DIRS})
target_link_directories(nibproof_re2 INTERFACE ${RE2_LIBRARY_DIRS})
target_link_libraries(nibproof_re2 INTERFACE ${RE2_LIBRARIES})

find_path(TOML_INCLUDE_DIR toml++/toml.h REQUIRED)
add_library(nibproof_toml INTERFACE)
target_include_directories(nibproof_toml SYSTEM INTERFACE ${TOML_INCLUDE_DIR})
target_compile_definitions(nibproof_toml INTERFACE TOML_EXCEPTIONS=0 TOML_ENABLE_FORMATTERS=0)

find_path(JSON_INCLUDE_DIR nlohmann/json.hpp REQUIRED)
add_library(nibproof_json INTERFACE)
target_include_directories(nibproof_json SYSTEM INTERFACE ${JSON_INCLUDE_DIR})

# A static command starts in under a millisecond; loading shared libraries takes several times that.
include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_LINK_OPTIONS -static)
set(CMAKE_REQUIRED_LIBRARIES ${RE2_LIBRARIES} ${system_libraries} Threads::Threads)
check_cxx_source_compiles("#include <re2/re2.h>\nint main() { return RE2(\"a\").ok() ? 0 : 1; }"
  NIBPROOF_CAN_LINK_STATICALLY)
unset(CMAKE_REQUIRED_LINK_OPTIONS)
unset(CMAKE_REQUIRED_LIBRARIES)
