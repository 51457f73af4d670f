// The kinds of debug file. A new one is a file with two such functions, and a row in load_described.cpp.
#pragma once

#include "verifier/input/debug/debug_info.h"

namespace nibproof::input {

/// ld65 --dbgfile
bool isLd65File(llvm::StringRef text);
DebugInfo readLd65File(const DebugFile& file);
/// The files that the linker wrote, as it named them.
std::vector<std::string> ld65Outputs(llvm::StringRef text);

/// acme --report
bool isAcmeReport(llvm::StringRef text);
DebugInfo readAcmeReport(const DebugFile& file);

/// 64tass --list
bool isTassListing(llvm::StringRef text);
DebugInfo readTassListing(const DebugFile& file);

/// VICE's `al` lines, the `name = value` lines of ACME and 64tass, and BeebAsm's -d and -dd.
bool isLabelFile(llvm::StringRef text);
DebugInfo readLabelFile(const DebugFile& file);

} // namespace nibproof::input
