// Runs the commands of the manual. Each page has a scratch folder with a copy of examples/ and stdlib/.
// A ```sh block is run a line at a time, and a line must succeed unless it ends in "# exits N".
// A block whose info string has file=NAME is written to that file.
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/sandbox.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringRef.h>

#include <filesystem>

namespace nibproof::test {
namespace {

namespace fs = std::filesystem;

// Status 141 is that of a writer whose reader, such as `head`, has seen enough.
constexpr const char* kPrelude = R"(set -o pipefail
expect() {
  eval "$3"
  local status=$?
  ((status == $2 || (status == 141 && $2 == 0))) || { echo "line $1 exits $status, not $2: $3" >&2; exit 1; }
}
)";

/// Lines that build or install, which a test must not do.
bool isLeftOut(llvm::StringRef line) {
  const llvm::StringRef kPrograms[] = {"./dev", "cmake", "ctest", "git", "sudo", "apt", "apt-get"};
  return llvm::is_contained(kPrograms, line.split(' ').first);
}

std::string commandLine(llvm::StringRef line, size_t number) {
  const std::string command = line.consume_front("./dev run ") ? "nibproof " + line.str() : line.str();
  if (command.empty() || isLeftOut(command))
    return "";
  const llvm::StringRef status = llvm::StringRef(command).rsplit("# exits ").second.take_front();
  return "expect " + std::to_string(number) + " " + (status.empty() ? "0" : status.str()) + " " +
         shellWord(command) + "\n";
}

std::string scriptOf(const std::string& page) {
  llvm::SmallVector<llvm::StringRef> lines;
  llvm::StringRef(page).split(lines, '\n');
  std::string script = kPrelude;
  for (size_t i = 0; i < lines.size(); ++i) {
    llvm::StringRef info = lines[i].trim();
    if (!info.consume_front("```"))
      continue;
    const size_t indent = lines[i].find('`');
    const std::string file = info.split("file=").second.split(' ').first.str();
    std::string pending;
    for (++i; i < lines.size() && lines[i].trim() != "```"; ++i) {
      pending += lines[i].substr(indent).str() + "\n";
      if (info == "sh" && !pending.ends_with("\\\n"))
        script += commandLine(llvm::StringRef(std::exchange(pending, "")).trim(), i + 1);
    }
    if (!file.empty())
      script += "mkdir -p \"$(dirname " + shellWord(file) + ")\"; printf %s " + shellWord(pending) + " >" +
                shellWord(file) + "\n";
  }
  return script;
}

Outcome runPage(const std::string& page) {
  const Sandbox box;
  for (const char* folder : {"examples", "stdlib"})
    if (fs::exists(projectPath(folder)))
      fs::copy(projectPath(folder), box.path(folder), fs::copy_options::recursive);
  box.write(".page.sh", scriptOf(page));
  return box.shell("PATH=" + shellWord(fs::path(commandPath()).parent_path()) + ":$PATH bash .page.sh");
}

TEST_CASE("a page passes only if each command ends as it says") {
  CHECK(runPage(
            "```asm file=a/b.s\n it's\n```\n```sh\ncd a\ngrep \\\n  it b.s\nnibproof nothing # exits 2\n```")
            .status == 0);
  CHECK(runPage("```sh\ntrue\nfalse\ntrue\n```").err == "line 3 exits 1, not 0: false\n");
  CHECK(runPage("```sh\n./dev run --version # exits 1\n```").status == 1);
  CHECK(runPage("```sh\nfalse | cat\n```").status == 1);
}

TEST_CASE("the commands of the manual run as written") {
  std::vector<fs::path> pages(fs::directory_iterator(projectPath("docs")), {});
  pages.emplace_back(projectPath("README.md"));
  for (const fs::path& page : pages) {
    if (page.extension() != ".md" || !fs::exists(page))
      continue;
    const Outcome outcome = runPage(readFile(page));
    INFO(page.string() << "\n" << llvm::StringRef(outcome.out).take_back(2000).str() << outcome.err);
    CHECK(outcome.status == 0);
  }
}

} // namespace
} // namespace nibproof::test
