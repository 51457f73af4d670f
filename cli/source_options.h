// --dialect, -I, -D and --link, for each subcommand that takes source. Define one after its Command:
//
//   Command command("run", ...);
//   SourceOptions sourceOptions(command);
#pragma once

#include "asm/program/assembly.h"
#include "cli/command.h"

namespace nibproof::cli {

inline constexpr const char* kDebugHelp = "What ld65, ACME, 64tass or BeebAsm wrote about the binary";

class SourceOptions {
public:
  explicit SourceOptions(Command& command);

  /// Fails on an unknown dialect.
  llvm::Expected<AssembleOptions> get() const;
  std::vector<const llvm::cl::Option*> flags() const;

private:
  llvm::cl::opt<std::string> dialect_;
  llvm::cl::list<std::string> includeDirs_;
  llvm::cl::list<std::string> defines_;
  llvm::cl::list<std::string> modules_;
};

} // namespace nibproof::cli
