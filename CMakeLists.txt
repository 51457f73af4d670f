cmake_minimum_required(VERSION 3.20)
project(nibproof VERSION 0.1.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

option(NIBPROOF_TESTS "Build the tests" ON)
option(NIBPROOF_WERROR "Treat compiler warnings as errors" OFF)
option(NIBPROOF_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(NIBPROOF_FUZZ "Make the libFuzzer targets; needs clang" OFF)
option(NIBPROOF_STATIC "Link the command statically where the system allows it" ON)

add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers)
if(NIBPROOF_WERROR)
  add_compile_options(-Werror)
endif()
if(NIBPROOF_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

include(cmake/Dependencies.cmake)

# nibproof_library(NAME GLOBS <patterns> [USES <libraries>]): one library a layer.
function(nibproof_library name)
  cmake_parse_arguments(ARG "" "" "GLOBS;USES" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS ${ARG_GLOBS})
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PUBLIC nibproof_llvm ${ARG_USES})
endfunction()

nibproof_library(nibproof_asm GLOBS asm/*.cpp asm/*/*.cpp USES nibproof_re2)
set_source_files_properties(asm/source/stdlib_folder.cpp PROPERTIES COMPILE_DEFINITIONS
  "NIBPROOF_CHECKOUT_STDLIB=\"${PROJECT_SOURCE_DIR}/stdlib\"")

nibproof_library(nibproof_verifier GLOBS verifier/*.cpp verifier/*/*.cpp USES nibproof_asm nibproof_toml)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(nibproof ${cli_sources})
target_link_libraries(nibproof PRIVATE nibproof_verifier)
target_compile_definitions(nibproof PRIVATE NIBPROOF_VERSION="${PROJECT_VERSION}")
if(NIBPROOF_STATIC AND NIBPROOF_CAN_LINK_STATICALLY AND NOT NIBPROOF_SANITIZE)
  target_sources(nibproof PRIVATE packaging/no_user_database.cpp)
  target_link_options(nibproof PRIVATE -static
    LINKER:--gc-sections,--wrap=getpwnam,--wrap=getpwuid,--wrap=getpwnam_r,--wrap=getpwuid_r)
else()
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()

include(cmake/Packaging.cmake)

if(NIBPROOF_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
