#include "verifier/input/load_described.h"

#include "support/decode.h"
#include "support/error.h"
#include "support/hex.h"
#include "verifier/input/debug/bare_labels.h"
#include "verifier/input/debug/layout.h"
#include "verifier/input/debug/match.h"
#include "verifier/input/debug/readers.h"
#include "verifier/input/debug/run_addresses.h"
#include "verifier/input/load_file.h"
#include "verifier/media/fs/mount.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Path.h>

namespace nibproof::input {
namespace {

struct DebugFormat {
  bool (*recognise)(llvm::StringRef text);
  DebugInfo (*read)(const DebugFile& file);
};

constexpr DebugFormat kDebugFormats[] = {{isLd65File, readLd65File},
                                         {isAcmeReport, readAcmeReport},
                                         {isTassListing, readTassListing},
                                         {isLabelFile, readLabelFile}};

DebugInfo readDebugFile(const std::string& path, const std::string& binaryPath,
                        const AssembleOptions& options) {
  DebugInfo failed{.path = path};
  llvm::Expected<std::string> bytes = options.files.read(path);
  if (!bytes) {
    failed.diagnostics = toDiagnostics(bytes.takeError());
    return failed;
  }
  const std::string text = decodeText(std::move(*bytes));
  for (const DebugFormat& format : kDebugFormats)
    if (format.recognise(text))
      return format.read({path, text, binaryPath, options});
  failed.error("this is none of the files that --debug takes: ld65's --dbgfile, ACME's --report or "
               "--symbollist, 64tass's --list or --labels, VICE labels, or BeebAsm's -dd");
  return failed;
}

/// The one that has source lines, if any, with the labels of the others.
DebugInfo readDebugFiles(const std::string& binaryPath, const AssembleOptions& options) {
  DebugInfo all;
  for (const std::string& path : options.debugFiles) {
    DebugInfo one = readDebugFile(path, binaryPath, options);
    if (!one.emissions.empty() && !all.emissions.empty())
      one.error("only one --debug file can give source lines, and " + all.path + " has");
    else if (!one.emissions.empty() || all.path.empty())
      std::swap(all, one);
    llvm::append_range(all.diagnostics, one.diagnostics);
    if (all.syntax != ForeignSyntax::Ca65 || all.symbols.empty() || all.emissions.empty())
      llvm::append_range(all.symbols, one.symbols);
  }
  return all;
}

Assembly withLabels(const std::string& path, std::span<const uint8_t> binary, std::optional<uint32_t> origin,
                    const AssembleOptions& options, DebugInfo info) {
  Assembly assembly = loadFile(path, origin, options);
  if (!assembly.ok() && !origin && (origin = originFromLabels(binary, info.symbols))) {
    assembly = loadFile(path, origin, options);
    info.report(Diagnostic::Level::Warning, {},
                "labels give no origin; " + hexWord(*origin) + " fits them best, and --origin settles it");
  }
  if (!assembly.ok())
    return assembly;
  Program& program = assembly.program;
  if (!program.files.empty())
    return Assembly::failure(path, failure(path + " is a source, and --debug goes with a binary"));
  for (Symbol& symbol : info.symbols)
    symbol.isLabel = program.byteAt(symbol.value).has_value();
  program.symbols = std::move(info.symbols);
  if (const std::string reason = whyLabelsDoNotFit(program); !reason.empty())
    info.diagnostics.push_back(
        {Diagnostic::Level::Error, info.path + " does not match " + path + ": " + reason});
  assembly.diagnostics = std::move(info.diagnostics);
  return assembly;
}

Assembly withLines(const std::string& path, std::span<const uint8_t> binary, std::optional<uint32_t> origin,
                   DebugInfo info) {
  Assembly assembly{.program = {.path = path, .files = info.files}};
  findInBinary(info, path, binary);
  if (info.ok()) {
    learnOperands(info);
    settleRunAddresses(info);
  }
  if (info.ok())
    compareWithSource(info, path, binary);
  if (info.ok() && info.emissions.empty())
    info.error("this file describes no code");
  if (info.ok()) {
    for (uint32_t file = 0; file < info.files.size(); ++file)
      if (info.files[file].text.empty() && llvm::any_of(info.emissions, [&](const Emission& made) {
            return made.loc.line != 0 && made.loc.file == file;
          }))
        info.report(Diagnostic::Level::Warning, {},
                    "cannot find " + info.files[file].path +
                        ", so its annotations are not read; -I names its folder");
    assembly.otherLayouts = layOut(info, describe(info, binary), binary, origin);
    for (Program& program : assembly.otherLayouts)
      program.path = path;
    assembly.program = std::move(assembly.otherLayouts.front());
    assembly.otherLayouts.erase(assembly.otherLayouts.begin());
    for (const Segment& segment : assembly.program.segments)
      assembly.outputs.push_back({.origin = segment.origin, .bytes = segment.bytes});
  }
  assembly.diagnostics = std::move(info.diagnostics);
  return assembly;
}

bool endsIn(llvm::StringRef path, std::initializer_list<const char*> extensions) {
  return llvm::is_contained(extensions, llvm::sys::path::extension(path).lower());
}

} // namespace

Assembly loadDescribed(const std::string& path, std::optional<uint32_t> origin,
                       const AssembleOptions& options) {
  llvm::Expected<std::string> bytes = media::withImages(options.files).read(path);
  if (!bytes)
    return Assembly::failure(path, bytes.takeError());
  const std::span<const uint8_t> binary = llvm::arrayRefFromStringRef(*bytes);
  DebugInfo info = readDebugFiles(path, options);
  Assembly assembly = !info.ok() ? Assembly{.program = {.path = path}, .diagnostics = info.diagnostics}
                      : info.emissions.empty() ? withLabels(path, binary, origin, options, std::move(info))
                                               : withLines(path, binary, origin, std::move(info));
  assembly.otherInputs = options.debugFiles;
  return assembly;
}

std::vector<BuiltProgram> findBuiltPrograms(const std::vector<std::string>& paths) {
  std::vector<BuiltProgram> found;
  const AssembleOptions options;
  for (const std::string& path : paths) {
    if (!endsIn(path, {".dbg", ".rep", ".report", ".rpt", ".lst", ".list", ".txt"}))
      continue;
    llvm::Expected<std::string> text = options.files.read(path);
    if (llvm::errorToBool(text.takeError()))
      continue;
    if (isLd65File(*text))
      for (const std::string& name : ld65Outputs(*text))
        if (const std::string binary = DebugFile{path, *text, path, options}.findSource(name).path;
            options.files.isFile(binary))
          found.push_back({binary, {path}});
    if (!isAcmeReport(*text) && !isTassListing(*text))
      continue;
    // A listing does not name its binary: it is the file that has its bytes, or else the one of its name.
    const auto sameStem = [&](const std::string& other) {
      return other != path && llvm::sys::path::stem(other) == llvm::sys::path::stem(path);
    };
    const DebugInfo listed = readDebugFile(path, path, options);
    BuiltProgram built{.debugFiles = {path}};
    bool matches = false;
    for (const std::string& other : paths) {
      llvm::Expected<std::string> bytes = options.files.read(other, 1);
      if (llvm::errorToBool(bytes.takeError()) || other == path)
        continue;
      DebugInfo trial = listed;
      findInBinary(trial, other, llvm::arrayRefFromStringRef(*bytes));
      if (trial.ok() ? !matches || sameStem(other)
                     : !matches && sameStem(other) && endsIn(other, {".bin", ".prg", ""})) {
        built.binary = other;
        matches = trial.ok();
      } else if (sameStem(other) && endsIn(other, {".sym", ".lbl", ".labels", ".vs"}) &&
                 isLabelFile(*bytes)) {
        built.debugFiles.push_back(other);
      }
    }
    if (!built.binary.empty())
      found.push_back(std::move(built));
  }
  return found;
}

} // namespace nibproof::input
