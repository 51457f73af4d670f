// Holds every #include of the product to the layers that CMakeLists.txt declares. The build writes them to
// layers.txt: a line a folder, followed by the folders that it is directly built on.
#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/sandbox.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include <filesystem>
#include <map>
#include <set>
#include <sstream>

namespace nibproof::test {
namespace {

namespace fs = std::filesystem;

using Names = std::set<std::string>;
/// For each layer, the folders that it may include.
using Layers = std::map<std::string, Names>;

const Names kNone;

constexpr const char* kProduct[] = {"support", "asm", "verifier", "lsp", "cli"};

/// A line names only folders of the lines above it, so there can be no cycle.
Layers readLayers(const std::string& text) {
  Layers layers;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    std::string folder;
    words >> folder;
    Names reach{folder};
    for (std::string base; words >> base;) {
      INFO(folder << " is built on " << base << ", which must be declared before it");
      REQUIRE(layers.contains(base));
      reach.insert(layers[base].begin(), layers[base].end());
    }
    layers[folder] = reach;
  }
  return layers;
}

bool isUnder(const std::string& path, const std::string& folder) { return path.starts_with(folder + "/"); }

bool isUnderAny(const std::string& path, llvm::ArrayRef<const char*> folders) {
  return llvm::any_of(folders, [&](const char* folder) { return isUnder(path, folder); });
}

/// The header of ours that the line includes; empty if there is none.
std::string includedBy(llvm::StringRef line) {
  const auto take = [&](llvm::StringRef word) {
    line = line.ltrim();
    return line.consume_front(word);
  };
  if (!take("#") || !take("include"))
    return "";
  const bool quoted = take("\"");
  if (!quoted && !take("<"))
    return "";
  const std::string header = fs::path(line.split(quoted ? '"' : '>').first.str()).lexically_normal();
  return quoted || isUnderAny(header, kProduct) ? header : "";
}

/// Why `file` must not include `header`; empty if it may. The last two limits hold whatever the layers say.
std::string objection(const Names& reach, const std::string& file, const std::string& header) {
  constexpr const char* kEveryRule[] = {"verifier/rules/event.h", "verifier/rules/watch.h",
                                        "verifier/rules/review.h"};
  if (!reach.contains(fs::path(header).parent_path()))
    return "it is not built on that folder";
  if (isUnderAny(file, {"verifier/prover/engine", "verifier/prover/exec"}) &&
      isUnder(header, "verifier/rules") && !llvm::is_contained(kEveryRule, header))
    return "the engine knows no particular rule";
  if (isUnder(file, "verifier/machine") &&
      !isUnderAny(header, {"support", "asm/isa", "asm/program", "verifier/model", "verifier/media",
                           "verifier/machine"}))
    return "the machine is hardware alone";
  return "";
}

struct Audit {
  Names complaints;
  Names folders; ///< Those that hold source.
  size_t includes = 0;
};

Audit audit(const fs::path& root, const Layers& layers) {
  Audit result;
  for (const char* top : kProduct) {
    if (!fs::exists(root / top))
      continue;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(root / top)) {
      const fs::path& path = entry.path();
      if (path.extension() != ".cpp" && path.extension() != ".h")
        continue;
      const std::string file = path.lexically_relative(root);
      const std::string folder = fs::path(file).parent_path();
      result.folders.insert(folder);
      if (!layers.contains(folder)) {
        result.complaints.insert(folder + " is no layer");
        continue;
      }
      std::istringstream lines(readFile(path));
      for (std::string line; std::getline(lines, line);) {
        const std::string header = includedBy(line);
        if (header.empty())
          continue;
        ++result.includes;
        if (const std::string why = objection(layers.at(folder), file, header); !why.empty())
          result.complaints.insert(file + " includes " + header + ": " + why);
      }
    }
  }
  return result;
}

/// What is said of a made-up tree that holds one file.
Names complaintsAbout(const std::string& file, const std::string& text) {
  const Sandbox box;
  box.write(file, text);
  return audit(box.path("."), readLayers("support \n"
                                         "asm/low support\n"
                                         "asm/left asm/low\n"
                                         "asm/right asm/low\n"
                                         "verifier/rules support\n"
                                         "verifier/machine/disk verifier/rules\n"
                                         "verifier/prover/exec verifier/rules\n"
                                         "verifier/prover/engine verifier/prover/exec\n"
                                         "cli asm/left verifier/prover/engine\n"))
      .complaints;
}

TEST_CASE("every #include runs down the layers") {
  const Layers layers = readLayers(readFile(buildPath("layers.txt")));
  const Audit result = audit(projectPath("."), layers);
  CHECK(result.complaints == kNone);
  CHECK(result.folders.size() == layers.size());
  CHECK(result.includes > 300);
}

TEST_CASE("a file may include its own folder and those below, however far") {
  CHECK(complaintsAbout("cli/a.cpp", "#include \"cli/a.h\"\n#include \"support/a.h\"\n#include <sys/wait.h>\n"
                                     "#include \"verifier/rules/write_mode.h\"\n"
                                     "// #include \"asm/right/a.h\"\n") == kNone);
  CHECK(complaintsAbout("verifier/prover/exec/a.h", "#include \"verifier/rules/watch.h\"") == kNone);
}

TEST_CASE("an #include that runs up or across is caught, however it is spelt") {
  const std::pair<const char*, std::string> rows[] = {
      {"#include \"cli/a.h\"", "cli/a.h"},
      {"#include \"asm/right/a.h\"", "asm/right/a.h"},
      {" #  include <asm/right/a.h> // why", "asm/right/a.h"},
      {"#include \"asm/left/../right/a.h\"", "asm/right/a.h"},
      {"#include \"../right/a.h\"", "../right/a.h"},
      {"#include \"asm/low/inner/a.h\"", "asm/low/inner/a.h"},
  };
  for (const auto& [line, header] : rows)
    CHECK(complaintsAbout("asm/left/a.h", line) ==
          Names{"asm/left/a.h includes " + header + ": it is not built on that folder"});
}

TEST_CASE("a folder of source that is no layer is caught") {
  CHECK(complaintsAbout("asm/left/new/a.cpp", "") == Names{"asm/left/new is no layer"});
  CHECK(complaintsAbout("verifier/a.h", "") == Names{"verifier is no layer"});
}

TEST_CASE("a rule in the engine or in the machine is caught, though the layers allow it") {
  const std::string line = "#include \"verifier/rules/write_mode.h\"";
  for (const std::string file : {"verifier/prover/engine/a.cpp", "verifier/prover/exec/a.h"})
    CHECK(complaintsAbout(file, line) ==
          Names{file + " includes verifier/rules/write_mode.h: the engine knows no particular rule"});
  CHECK(
      complaintsAbout("verifier/machine/disk/a.h", line) ==
      Names{"verifier/machine/disk/a.h includes verifier/rules/write_mode.h: the machine is hardware alone"});
}

} // namespace
} // namespace nibproof::test
