#include "cli/command.h"

int main(int argc, char** argv) {
  using namespace nibproof::cli;
  if (!llvm::cl::ParseCommandLineOptions(argc, argv, "", &llvm::errs()))
    return static_cast<int>(Exit::BadInput);
  for (Command* command : Command::all())
    if (command->sub)
      return static_cast<int>(command->run());
  return static_cast<int>(refuse("name a command; nibproof --help lists them"));
}
