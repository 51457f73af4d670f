#include "verifier/input/load.h"

#include "asm/dialect/assemble.h"
#include "asm/output/applesingle.h"
#include "asm/source/limits.h"
#include "support/decode.h"
#include "support/error.h"
#include "support/hex.h"
#include "verifier/input/monitor_dump.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>

namespace nibproof::input {

using namespace output;

namespace {

Assembly refuse(const std::string& path, const llvm::Twine& reason) {
  return Assembly::failure(path, failure(path + reason));
}

bool hasExtension(const std::string& path, std::initializer_list<const char*> extensions) {
  return llvm::is_contained(extensions, llvm::sys::path::extension(path).lower());
}

Assembly fromBinary(const std::string& path, OutputFile file) {
  if (file.bytes.empty())
    return refuse(path, " is empty");
  if (file.origin + file.bytes.size() > kAddresses)
    return refuse(path, " has " + llvm::Twine(file.bytes.size()) + " bytes, which at " +
                            hexWord(file.origin) + " run past $FFFF");
  Assembly assembly;
  assembly.program.path = path;
  assembly.program.segments.push_back({file.origin, file.bytes});
  assembly.outputs.push_back(std::move(file));
  return assembly;
}

/// For the kinds of input that carry their own origin.
Assembly agreeingWith(std::optional<uint32_t> origin, Assembly assembly) {
  if (origin && assembly.ok() && !assembly.outputs.empty() && assembly.outputs[0].origin != *origin)
    return refuse(assembly.program.path, " sets its own origin, " + hexWord(assembly.outputs[0].origin) +
                                             ", which is not --origin " + hexWord(*origin));
  return assembly;
}

} // namespace

Assembly load(const std::string& path, std::optional<uint32_t> origin, const AssembleOptions& options) {
  auto bytes = options.files.read(path, assembler::limits::kSourceMebibytes);
  if (!bytes)
    return Assembly::failure(path, bytes.takeError());
  if (isAppleSingle(*bytes)) {
    auto file = fromAppleSingle(*bytes);
    return file ? agreeingWith(origin, fromBinary(path, std::move(*file)))
                : refuse(path,
                         " is an AppleSingle file that is damaged, or lacks its data or its load address");
  }
  const bool namedAsSource = hasExtension(path, {".s", ".asm", ".src", ".a65", ".txt"});
  OutputFile binary;
  if (origin && !namedAsSource)
    binary = {.origin = *origin, .bytes = {bytes->begin(), bytes->end()}};

  const bool hasNul = bytes->find('\0') != std::string::npos;
  std::string text = decodeSource(std::move(*bytes));
  // DOS text ends at its first NUL, and so would a binary that starts with LDA #0.
  const bool cutShort = hasNul && text.find_first_of(" \t") == std::string::npos;
  if (auto dump = readMonitorDump(path, text))
    return agreeingWith(origin, std::move(*dump));
  if (origin && !namedAsSource)
    return fromBinary(path, std::move(binary));
  if (!namedAsSource && (cutShort || looksBinary(text) || hasExtension(path, {".bin", ".obj", ".o", ".rom"})))
    return refuse(path,
                  " is a binary file, not source; to check or run it, give its load address with --origin");
  if (!origin)
    return assembler::assembleText(std::move(text), options, path);
  AssembleOptions placed = options;
  placed.defaultOrigin = origin;
  Assembly assembly = assembler::assembleText(std::move(text), placed, path);
  return options.originShift != 0 ? assembly : agreeingWith(origin, std::move(assembly));
}

} // namespace nibproof::input
