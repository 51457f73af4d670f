#include "verifier/input/load_text.h"

#include "asm/dialect/assemble.h"
#include "support/hex.h"
#include "verifier/input/foreign_source.h"
#include "verifier/input/monitor_dump.h"
#include "verifier/input/pasted_listing.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::input {
namespace {

Assembly fromStripped(const std::string& path, std::string source, const AssembleOptions& options) {
  Assembly assembly = assembler::assembleText(std::move(source), options, path);
  assembly.program.editable = false;
  return assembly;
}

/// The listing's source, which has labels and all the bytes, if it gives the bytes that are shown.
Assembly fromListing(const std::string& path, const PastedListing& listing, AssembleOptions options) {
  options.defaultOrigin = listing.shown.front().origin;
  std::string reason = "its source does not assemble by itself";
  for (const std::optional<Dialect> dialect :
       {options.dialect, {Dialect::Merlin}, {Dialect::Edasm}, {Dialect::Sc}}) {
    options.dialect = dialect;
    Assembly assembly = fromStripped(path, listing.source, options);
    const auto differing = llvm::find_if(listing.shown, [&](const Segment& line) {
      uint32_t address = line.origin;
      return llvm::any_of(line.bytes,
                          [&](uint8_t byte) { return assembly.program.byteAt(address++) != byte; });
    });
    if (assembly.ok() && differing == listing.shown.end())
      return assembly;
    if (assembly.ok())
      reason = "its source gives other bytes at " + hexWord(differing->origin);
  }
  Assembly assembly{.program = {.path = path}};
  assembly.diagnostics.push_back({Diagnostic::Level::Warning,
                                  "only the bytes that this listing shows are taken, since " + reason, path});
  for (const Segment& line : listing.shown)
    for (size_t index = 0; index < line.bytes.size(); ++index)
      storeByte(assembly.program.segments, line.origin + index, line.bytes[index]);
  for (const Segment& segment : assembly.program.segments)
    assembly.outputs.push_back({.origin = segment.origin, .bytes = segment.bytes});
  return assembly;
}

} // namespace

Assembly loadText(const std::string& path, std::string given, const AssembleOptions& options) {
  Assembly source = assembler::assembleText(std::move(given), options, path);
  if (source.program.files.empty())
    return source;
  const llvm::StringRef text = source.program.files[0].text;
  // Lines typed at the Monitor's prompt are comments to an assembler, and `0300: DA 01` is a label and data.
  const bool madeCode = source.ok() && !source.outputs.empty();
  if (madeCode && (options.dialect || text.ltrim().take_front().take_while(llvm::isDigit).empty()))
    return source;
  if (const std::optional<PastedListing> listing = readListing(text))
    return fromListing(path, *listing, options);
  if (std::optional<Assembly> dump = readMonitorDump(path, text))
    return std::move(*dump);
  if (source.ok())
    return source;
  if (std::optional<std::string> bare =
          options.dialect != Dialect::Sc ? withoutLineNumbers(text) : std::nullopt)
    if (Assembly numbered = fromStripped(path, std::move(*bare), options);
        numbered.ok() || numbered.diagnostics.size() < source.diagnostics.size())
      return numbered;
  if (std::optional<Diagnostic> foreign =
          options.dialect ? std::nullopt : recogniseForeignSource(path, text, source.diagnostics)) {
    source.diagnostics = {std::move(*foreign)};
    source.isForeign = true;
  }
  return source;
}

} // namespace nibproof::input
