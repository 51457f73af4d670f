#include "verifier/run/settings.h"

#include "verifier/media/fs/mount.h"
#include "verifier/spec/parse.h"

namespace nibproof::run {

using namespace media;
using namespace spec;

llvm::Error RunSettings::blame(llvm::Error error, const Setting& about) {
  return about.file.empty() || !error ? std::move(error) : about.error(llvm::toString(std::move(error)));
}

std::optional<std::vector<uint8_t>> RunSettings::readFile(const Setting& name) {
  const std::optional<std::string> bytes = keep(withImages().read(path(name.text)), name);
  return bytes ? std::optional(std::vector<uint8_t>(bytes->begin(), bytes->end())) : std::nullopt;
}

Setting part(const Setting& whole, size_t first, size_t end) {
  const llvm::StringRef text = llvm::StringRef(whole.text).slice(first, end).trim();
  Setting piece = whole;
  piece.text = text.str();
  piece.column += text.data() - whole.text.data();
  return piece;
}

llvm::Expected<unsigned> parseTrack(const Setting& text, DiskKind kind) {
  if (kind == DiskKind::ThreeInch) {
    llvm::Expected<uint64_t> track = parseNumber(text, 0, kThreeInchTracks - 1);
    return track ? llvm::Expected<unsigned>(threeInchPosition(*track, 0)) : track.takeError();
  }
  if (const std::optional<unsigned> position = parseQuarterTrack(text.text))
    return *position;
  return text.error("expected a track from 0 to 39.75, in steps of 0.25");
}

} // namespace nibproof::run
