# What `cmake --install` and the packages hold. The command finds the stdlib at ../share/nibproof/stdlib
# from its own folder, so the layout is fixed and the tree may be moved.

install(TARGETS nibproof DESTINATION bin)
install(DIRECTORY stdlib DESTINATION share/nibproof OPTIONAL)
install(FILES packaging/nibproof.1 DESTINATION share/man/man1)
install(FILES packaging/nibproof.bash DESTINATION share/bash-completion/completions RENAME nibproof)
install(DIRECTORY docs examples DESTINATION share/doc/nibproof OPTIONAL)
install(FILES README.md DESTINATION share/doc/nibproof OPTIONAL)

set(CPACK_GENERATOR TGZ)
find_program(DPKG dpkg)
if(DPKG)
  list(APPEND CPACK_GENERATOR DEB)
endif()
string(TOLOWER "nibproof-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}" CPACK_PACKAGE_FILE_NAME)
set(CPACK_PACKAGE_CONTACT "The nibproof maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Assembler and timing prover for Apple II disk code")
set(CPACK_PACKAGE_DESCRIPTION "nibproof assembles Merlin, EDASM or S-C source, proves the timing of its disk
code on every path, and confirms the nibbles in a model of the drive.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
include(CPack)
