#include "verifier/input/load.h"

#include "support/hex.h"
#include "support/number.h"
#include "verifier/input/load_described.h"
#include "verifier/input/load_file.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::input {
namespace {

void addPiece(Assembly& whole, llvm::StringRef piece, const AssembleOptions& options) {
  const auto fail = [&](const std::string& why) {
    whole.diagnostics.push_back({Diagnostic::Level::Error, "cannot load " + piece.str() + ": " + why});
  };
  const bool placed = piece.contains('@') && !options.files.isFile(piece.str());
  const std::string path = (placed ? piece.rsplit('@').first : piece).str();
  const llvm::StringRef where = placed ? piece.rsplit('@').second : "0";
  const Symbol* label = whole.program.findSymbol(where);
  const uint64_t origin = label != nullptr ? label->value : parseUnsigned(where).value_or(kAddresses);
  if (origin >= kAddresses)
    return fail("expected an address or a label after the @");
  const Assembly loaded =
      loadFile(path, placed ? std::optional<uint32_t>(origin) : std::nullopt, {.files = options.files});
  whole.otherInputs.push_back(path);
  llvm::append_range(whole.diagnostics, loaded.diagnostics);
  if (!loaded.ok())
    return;
  if (!loaded.program.files.empty())
    return fail("it is a source; --link adds one");
  for (const Segment& segment : loaded.program.segments) {
    for (const Segment& old : whole.program.segments)
      if (old.origin < segment.origin + segment.bytes.size() &&
          segment.origin < old.origin + old.bytes.size())
        return fail("there are bytes at " + hexWord(std::max(old.origin, segment.origin)) + " already");
    whole.program.segments.push_back(segment);
    for (Program& layout : whole.otherLayouts)
      layout.segments.push_back(segment);
  }
}

} // namespace

Assembly load(const std::string& path, std::optional<uint32_t> origin, const AssembleOptions& options) {
  Assembly assembly = (options.debugFiles.empty() ? loadFile : loadDescribed)(path, origin, options);
  for (const std::string& piece : options.pieces)
    if (assembly.ok())
      addPiece(assembly, piece, options);
  return assembly;
}

} // namespace nibproof::input
