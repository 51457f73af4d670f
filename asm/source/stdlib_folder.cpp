#include "asm/source/file_set.h"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace nibproof::assembler {

const std::string& stdlibFolder() {
  static const std::string folder = [] {
    static char anchor;
    const std::string command = llvm::sys::fs::getMainExecutable("nibproof", &anchor);
    const llvm::StringRef prefix = llvm::sys::path::parent_path(llvm::sys::path::parent_path(command));
    for (const std::string& candidate :
         {prefix.str() + "/share/nibproof/stdlib", std::string(NIBPROOF_CHECKOUT_STDLIB)})
      if (llvm::sys::fs::is_directory(candidate))
        return candidate;
    return std::string();
  }();
  return folder;
}

} // namespace nibproof::assembler
