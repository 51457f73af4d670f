#include "cli/command.h"

namespace nibproof::cli {

using namespace spec;

Command::Command(const char* name, const char* summary, const char* usageText, const char* exampleText,
                 Exit (*action)())
    : sub(name, summary), usage(usageText), example(exampleText), run(action) {
  all().push_back(this);
}

std::vector<Command*>& Command::all() {
  static std::vector<Command*> commands;
  return commands;
}

Setting settingOf(const llvm::cl::opt<std::string>& flag) {
  return flagSetting("--" + flag.ArgStr.str(), flag);
}

std::vector<Setting> settingsOf(const llvm::cl::list<std::string>& flag) {
  std::vector<Setting> settings;
  for (const std::string& value : flag)
    settings.push_back(flagSetting("--" + flag.ArgStr.str(), value));
  return settings;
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
