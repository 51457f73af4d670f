// --help, in our own words: LLVM's would list LLVM's options.
#pragma once

#include "cli/command.h"

namespace nibproof::cli {

/// The command's own flags, in order of name.
std::vector<const llvm::cl::Option*> flagsOf(Command& command);

/// "-o" or "--entry".
std::string spelling(const llvm::cl::Option& flag);

void printOverview(llvm::raw_ostream& out);
void printHelp(llvm::raw_ostream& out, Command& command);

} // namespace nibproof::cli
