// Making text fit to print, and small phrases.
#pragma once

#include <llvm/ADT/StringRef.h>

#include <string>
#include <vector>

namespace nibproof {

/// Each byte that is not UTF-8 becomes U+FFFD.
std::string validUtf8(llvm::StringRef text);
/// Valid UTF-8 in which every control character but a tab or a line end is U+FFFD.
std::string printable(llvm::StringRef text);

/// "1 run", "2 runs"
std::string counted(uint64_t count, const std::string& noun);
/// "a, b or c"
std::string listOf(const std::vector<std::string>& items, const std::string& conjunction);

} // namespace nibproof
