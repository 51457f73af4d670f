#include "cli/help.h"
#include "support/nearest_name.h"

#include <llvm/ADT/StringSet.h>
#include <llvm/Support/FileSystem.h>

#include <fcntl.h>
#include <unistd.h>

namespace nibproof::cli {
namespace {

namespace cl = llvm::cl;
using Words = llvm::ArrayRef<const char*>;

bool asksForHelp(llvm::StringRef word) { return word == "--help" || word == "-help" || word == "-h"; }

/// Also finds the flag of "-Ipath".
const cl::Option* findFlag(Command& command, llvm::StringRef name) {
  const cl::Option* found = nullptr;
  for (const cl::Option* flag : flagsOf(command))
    if (flag->ArgStr == name ||
        (found == nullptr && flag->getFormattingFlag() == cl::Prefix && flag->ArgStr == name.take_front()))
      found = flag;
  return found;
}

std::string operandMistake(const Command& command, const std::vector<llvm::StringRef>& operands) {
  size_t taken = 0;
  for (const cl::Option* operand : command.sub.PositionalOpts) {
    const cl::NumOccurrencesFlag count = operand->getNumOccurrencesFlag();
    if (taken == operands.size() && (count == cl::Required || count == cl::OneOrMore))
      return "name a file";
    taken = count == cl::ZeroOrMore || count == cl::OneOrMore ? operands.size()
                                                              : std::min(taken + 1, operands.size());
  }
  return taken == operands.size() ? "" : "unexpected argument '" + operands[taken].str() + "'";
}

/// What is wrong with the arguments, if anything. LLVM's parser would accept its own options, and
/// word its errors for compiler writers.
std::string usageMistake(Command& command, Words words) {
  llvm::StringSet<> seen;
  std::vector<llvm::StringRef> operands;
  bool flagsEnded = false;
  for (size_t i = 0; i < words.size(); ++i) {
    const llvm::StringRef word = words[i];
    if (flagsEnded || word.size() < 2 || word[0] != '-') {
      operands.push_back(word);
      continue;
    }
    flagsEnded = word == "--";
    if (flagsEnded)
      continue;
    const llvm::StringRef written = word.split('=').first;
    const llvm::StringRef name = written.drop_front(word[1] == '-' ? 2 : 1);
    const cl::Option* flag = findFlag(command, name);
    if (flag == nullptr) {
      NearestName nearest("--" + name.str());
      for (const cl::Option* known : flagsOf(command))
        nearest.consider(spelling(*known));
      return "unknown flag '" + written.str() + "'" + nearest.hint();
    }
    if (flag->getNumOccurrencesFlag() == cl::Optional && !seen.insert(flag->ArgStr).second)
      return spelling(*flag) + " is given twice";
    const bool hasValue = word.contains('=') || name != flag->ArgStr;
    const bool needsValue = flag->getValueExpectedFlag() == cl::ValueRequired;
    const llvm::StringRef value = word.split('=').second;
    if (hasValue && !needsValue && value != "true" && value != "false")
      return spelling(*flag) + " takes no value";
    if (!hasValue && needsValue && ++i == words.size())
      return spelling(*flag) + " needs a value: " + flag->ValueStr.str();
  }
  return operandMistake(command, operands);
}

Exit runCommand(Command& command, Words words) {
  const Words arguments = words.drop_front(2);
  if (llvm::any_of(arguments, asksForHelp)) {
    printHelp(llvm::outs(), command);
    return Exit::Success;
  }
  if (const std::string mistake = usageMistake(command, arguments); !mistake.empty()) {
    refuse(mistake);
    llvm::errs() << "usage: nibproof " << words[1] << ' ' << command.usage << "\n'nibproof " << words[1]
                 << " --help' lists the flags\n";
    return Exit::BadInput;
  }
  if (!cl::ParseCommandLineOptions(static_cast<int>(words.size()), words.data(), "", &llvm::errs()))
    return Exit::BadInput;
  return command.run();
}

Exit dispatch(Words words) {
  if (words.size() < 2) {
    printOverview(llvm::errs());
    return Exit::BadInput;
  }
  const llvm::StringRef first = words[1];
  if (first == "--version") {
    llvm::outs() << "nibproof " NIBPROOF_VERSION "\n";
    return Exit::Success;
  }
  if (asksForHelp(first) || first == "help") {
    if (words.size() > 2)
      return dispatch({words[0], words[2], "--help"});
    printOverview(llvm::outs());
    return Exit::Success;
  }
  NearestName nearest(first);
  for (Command* command : Command::all()) {
    if (command->sub.getName() == first)
      return runCommand(*command, words);
    nearest.consider(command->sub.getName());
  }
  const std::string hint =
      llvm::sys::fs::exists(first) ? "; did you mean 'nibproof check " + first.str() + "'?" : nearest.hint();
  return refuse("unknown command '" + first + "'" + (hint.empty() ? "; 'nibproof --help' lists them" : hint));
}

} // namespace
} // namespace nibproof::cli

int main(int argc, const char** argv) {
  using namespace nibproof::cli;
  // A closed standard stream must not be handed out again for an output file. Writing to this still fails.
  for (int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (::fcntl(stream, F_GETFD) < 0)
      ::open("/dev/null", O_RDONLY);
  Exit status = dispatch({argv, static_cast<size_t>(argc)});
  llvm::outs().flush();
  // Left set, the error would make LLVM abort at exit.
  if (const std::error_code error = llvm::outs().error()) {
    llvm::outs().clear_error();
    status = refuse("cannot write the output: " + error.message());
  }
  // There is nowhere to say that messages were lost, and the exit code still tells the outcome.
  llvm::errs().clear_error();
  return static_cast<int>(status);
}
