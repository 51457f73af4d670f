// A subcommand. Each file in this folder defines one as a static object, with its options beside it.
#pragma once

#include "verifier/spec/setting.h"

#include <llvm/Support/CommandLine.h>
#include <llvm/Support/Error.h>

#include <vector>

namespace nibproof::cli {

enum class Exit : int {
  Success = 0,
  Failed = 1,   ///< Violated, unproved, or an expectation failed.
  BadInput = 2, ///< Bad usage or input, assembly errors included.
};

struct Command {
  /// `usage` is what follows the name in the usage line; `example` is a whole command line.
  Command(const char* name, const char* summary, const char* usageText, const char* exampleText,
          Exit (*action)());

  static std::vector<Command*>& all();

  llvm::cl::SubCommand sub;
  const char* usage;
  const char* example;
  Exit (*run)();
};

// A flag's values, with its name for errors.
spec::Setting settingOf(const llvm::cl::opt<std::string>& flag);
std::vector<spec::Setting> settingsOf(const llvm::cl::list<std::string>& flag);

/// Prints the error and gives BadInput.
Exit refuse(llvm::Error error);
Exit refuse(const llvm::Twine& message);

} // namespace nibproof::cli
