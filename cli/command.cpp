#include "cli/command.h"

#include "verifier/spec/setting.h"

namespace nibproof::cli {

Command::Command(const char* name, const char* summary, const char* usageText, const char* exampleText,
                 Exit (*action)())
    : sub(name, summary), usage(usageText), example(exampleText), run(action) {
  all().push_back(this);
}

std::vector<Command*>& Command::all() {
  static std::vector<Command*> commands;
  return commands;
}

Exit refuse(llvm::Error error) {
  printDiagnostics(llvm::errs(), toDiagnostics(std::move(error)));
  return Exit::BadInput;
}

Exit refuse(const llvm::Twine& message) {
  llvm::errs() << "nibproof: error: " << message << "\n";
  return Exit::BadInput;
}

} // namespace nibproof::cli
