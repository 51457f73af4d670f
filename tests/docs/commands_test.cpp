// Runs the commands of the manual. Each page has a scratch folder with a copy of examples/ and stdlib/.
//
//   ```sh            is run a line at a time. A line must succeed unless it ends in "# exits N".
//   ```text output   must be what the last sh block printed, on both streams. A line "..." stands for
//                    one or more lines that are left out.
//   ```x file=NAME   is written to that file.
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/sandbox.h"
#include "verifier/model/rule.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallVector.h>
#include <llvm/ADT/StringRef.h>

#include <filesystem>
#include <utility>

namespace nibproof::test {
namespace {

namespace fs = std::filesystem;

// Status 141 is that of a writer whose reader, such as `head`, has seen enough.
constexpr const char* kPrelude = R"(set -o pipefail
printed=$PWD/.printed
expect() {
  eval "$4" >>"$printed$1" 2>&1
  local status=$?
  ((status == $3 || (status == 141 && $3 == 0))) && return
  echo "line $2 exits $status, not $3: $4"
  tail -n 30 "$printed$1"
  exit 1
}
)";

struct Block {
  size_t line = 0; ///< Of the opening fence.
  std::string info;
  std::string text;
};

llvm::SmallVector<llvm::StringRef> linesOf(llvm::StringRef text) {
  llvm::SmallVector<llvm::StringRef> lines;
  for (; !text.empty(); text = text.split('\n').second)
    lines.push_back(text.split('\n').first);
  return lines;
}

std::vector<Block> blocksOf(const std::string& page) {
  const llvm::SmallVector<llvm::StringRef> lines = linesOf(page);
  std::vector<Block> blocks;
  for (size_t i = 0; i < lines.size(); ++i) {
    llvm::StringRef info = lines[i].trim();
    if (!info.consume_front("```"))
      continue;
    const size_t indent = lines[i].find('`');
    blocks.push_back({i + 1, info.str()});
    for (++i; i < lines.size() && lines[i].trim() != "```"; ++i)
      blocks.back().text += lines[i].substr(indent).str() + "\n";
  }
  return blocks;
}

/// Lines that build or install, which a test must not do, and the long checks that tests/stdlib makes.
bool isLeftOut(llvm::StringRef line) {
  const llvm::StringRef kPrograms[] = {"./dev", "cmake", "ctest", "git", "sudo", "apt", "apt-get"};
  return llvm::is_contained(kPrograms, line.split(' ').first) || line == "nibproof check stdlib" ||
         line == "nibproof check examples/whole-disk";
}

std::string commandLine(const Block& block, llvm::StringRef line, size_t number) {
  const std::string command = line.consume_front("./dev run ") ? "nibproof " + line.str() : line.str();
  if (command.empty() || isLeftOut(command))
    return "";
  const llvm::StringRef status = llvm::StringRef(command).rsplit("# exits ").second.take_front();
  return "expect " + std::to_string(block.line) + " " + std::to_string(number) + " " +
         (status.empty() ? "0" : status.str()) + " " + shellWord(command) + "\n";
}

std::string scriptOf(const Block& block) {
  const std::string file = llvm::StringRef(block.info).split("file=").second.split(' ').first.str();
  if (!file.empty())
    return "mkdir -p \"$(dirname " + shellWord(file) + ")\"; printf %s " + shellWord(block.text) + " >" +
           shellWord(file) + "\n";
  if (block.info != "sh")
    return "";
  std::string script;
  std::string pending;
  size_t number = block.line;
  for (llvm::StringRef line : linesOf(block.text)) {
    ++number;
    pending += line.str() + "\n";
    if (!pending.ends_with("\\\n"))
      script += commandLine(block, llvm::StringRef(std::exchange(pending, "")).trim(), number);
  }
  return script;
}

bool matches(llvm::ArrayRef<llvm::StringRef> shown, llvm::ArrayRef<llvm::StringRef> printed) {
  if (shown.empty() || printed.empty())
    return shown.empty() && printed.empty();
  if (shown.front() != "...")
    return shown.front() == printed.front() && matches(shown.drop_front(), printed.drop_front());
  for (size_t skipped = 1; skipped <= printed.size(); ++skipped)
    if (matches(shown.drop_front(), printed.drop_front(skipped)))
      return true;
  return false;
}

/// What is untrue on the page; empty if nothing is.
std::string faultsOf(const std::string& page) {
  const std::vector<Block> blocks = blocksOf(page);
  std::string script = kPrelude;
  for (const Block& block : blocks)
    script += scriptOf(block);
  const Sandbox box;
  for (const char* folder : {"examples", "stdlib"})
    fs::copy(projectPath(folder), box.path(folder), fs::copy_options::recursive);
  box.write(".page.sh", script);
  const Outcome outcome =
      box.shell("PATH=" + shellWord(fs::path(commandPath()).parent_path()) + ":$PATH bash .page.sh");
  if (outcome.status != 0)
    return outcome.out + outcome.err + "stopped";

  std::string faults;
  std::string printed;
  for (const Block& block : blocks) {
    const std::string file = ".printed" + std::to_string(block.line);
    if (block.info == "sh")
      printed = fs::exists(box.path(file)) ? box.read(file) : "";
    else if (block.info == "text output" && !matches(linesOf(block.text), linesOf(printed)))
      faults += "line " + std::to_string(block.line) + " shows other output than this:\n" + printed;
  }
  return faults;
}

TEST_CASE("a page passes only if each command ends as it says") {
  CHECK(faultsOf(
            "```asm file=a/b.s\n it's\n```\n```sh\ncd a\ngrep \\\n  it b.s\nnibproof nothing # exits 2\n```")
            .empty());
  CHECK(faultsOf("```sh\ntrue\nfalse\ntrue\n```") == "line 3 exits 1, not 0: false\nstopped");
  CHECK(faultsOf("```sh\n./dev run --version # exits 1\n```").starts_with("line 2 exits 0, not 1"));
  CHECK(faultsOf("```sh\nfalse | cat\n```").starts_with("line 2 exits 1, not 0"));
}

TEST_CASE("a page passes only if it shows what its commands print") {
  const auto showing = [](const std::string& text) {
    return faultsOf("```sh\necho earlier\n```\n```sh\necho a\necho b >&2\n```\n```text output\n" + text +
                    "```");
  };
  CHECK(showing("a\nb\n").empty());
  CHECK(showing("a\nc\n") == "line 8 shows other output than this:\na\nb\n");
  CHECK(!faultsOf("```text output\n...\n```").empty());

  const auto fits = [](const char* shown) { return matches(linesOf(shown), linesOf("a\nb\na\nc\n")); };
  for (const char* shown : {"a\nb\na\nc", "a\n...", "...\na\nc", "a\n...\nc", "...\nb\n..."})
    CHECK(fits(shown));
  for (const char* shown :
       {"", "a\nb\na", "b\na\nc", "a\nb\na\nc\nd", "a \n...", "...\nb", "...\nc\n...", "...\nc\n...\nb\n..."})
    CHECK(!fits(shown));
}

TEST_CASE("the commands of the manual run as written, and print what it shows") {
  std::vector<fs::path> pages{projectPath("README.md")};
  for (const char* folder : {"docs", "examples"})
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(projectPath(folder)))
      if (entry.path().extension() == ".md")
        pages.push_back(entry.path());
  REQUIRE(pages.size() > 20);
  for (const fs::path& page : pages) {
    const std::string faults = faultsOf(readFile(page));
    INFO(page.string() << ": " << faults);
    CHECK(faults.empty());
  }
}

TEST_CASE("the page of rules names every rule") {
  const std::string page = readFile(projectPath("docs/rules.md"));
  for (const RuleInfo& rule : allRules()) {
    const std::string name(rule.name);
    INFO(name);
    CHECK((contains(page, "\n## " + name + "\n") || contains(page, "`" + name + "`")));
  }
}

} // namespace
} // namespace nibproof::test
