#include "cli/help.h"

#include <llvm/Support/Format.h>

namespace nibproof::cli {

std::vector<const llvm::cl::Option*> flagsOf(Command& command) {
  std::vector<const llvm::cl::Option*> flags;
  for (const auto& entry : command.sub.OptionsMap)
    if (entry.second->Subs.contains(&command.sub))
      flags.push_back(entry.second);
  llvm::sort(flags,
             [](const auto* a, const auto* b) { return a->ArgStr.compare_insensitive(b->ArgStr) < 0; });
  return flags;
}

std::string spelling(const llvm::cl::Option& flag) {
  return (flag.ArgStr.size() == 1 ? "-" : "--") + flag.ArgStr.str();
}

void printOverview(llvm::raw_ostream& out) {
  out << "nibproof assembles Apple II source, proves the timing of its disk code on every path,\n"
         "and confirms the nibbles in a model of the drive.\n\n"
         "usage: nibproof COMMAND [ARGUMENTS]\n\n";
  for (const Command* command : Command::all())
    out << "  " << llvm::left_justify(command->sub.getName(), 7) << command->sub.getDescription()
        << "\n           " << command->example << "\n";
  out << "\n'nibproof COMMAND --help' lists a command's flags; 'nibproof --version' gives the version.\n"
         "Exit status: 0 proved or done; 1 violated, unproved or failed; 2 bad usage or input.\n";
}

void printHelp(llvm::raw_ostream& out, Command& command) {
  constexpr size_t kFlagWidth = 26;
  out << command.sub.getDescription() << ".\n\nusage: nibproof " << command.sub.getName() << ' '
      << command.usage << "\n\n";
  for (const llvm::cl::Option* flag : flagsOf(command)) {
    const bool repeats = flag->getNumOccurrencesFlag() == llvm::cl::ZeroOrMore;
    const std::string form = spelling(*flag) + (flag->ValueStr.empty() ? "" : " " + flag->ValueStr.str()) +
                             (repeats ? " ..." : "");
    if (form.size() + 2 > kFlagWidth)
      (out << "  " << form << '\n').indent(kFlagWidth + 2);
    else
      out << "  " << llvm::left_justify(form, kFlagWidth);
    out << flag->HelpStr << '\n';
  }
  out << "\nexample: " << command.example << '\n';
}

} // namespace nibproof::cli
