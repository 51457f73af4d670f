#include "verifier/media/describe.h"

#include "support/hex.h"
#include "verifier/media/format.h"
#include "verifier/media/stretches.h"

#include <algorithm>
#include <map>

namespace nibproof::media {
namespace {

constexpr size_t kBytesPerLine = 16;

std::string rightAligned(size_t number, size_t width) {
  const std::string text = std::to_string(number);
  return std::string(width - std::min(width, text.size()), ' ') + text;
}

std::string leftAligned(std::string text, size_t width) {
  text.resize(std::max(width, text.size()), ' ');
  return text;
}

std::string counted(size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

const char* nameOf(Encoding encoding) {
  return encoding == Encoding::SixAndTwo ? "6-and-2" : encoding == Encoding::FiveAndThree ? "5-and-3" : "3.5";
}

const char* nameOf(Stretch::Kind kind) {
  constexpr std::array kNames = {"gap", "address", "data", "other"};
  return kNames[static_cast<size_t>(kind)];
}

/// "16 sectors (6-and-2), all good", or "15 sectors (6-and-2); missing: 4; bad data checksum: 3, 7".
std::string sectorSummary(std::span<const Sector> sectors, DiskKind kind, unsigned position) {
  if (sectors.empty())
    return "no standard sectors";
  const Layout layout{sectors.front().encoding};
  const bool threeInch = kind == DiskKind::ThreeInch;
  const unsigned track = position / (threeInch ? 2 : kQuartersPerTrack);
  std::map<std::string, std::string> numbersByFault;
  const auto note = [&](const std::string& fault, unsigned number) {
    std::string& numbers = numbersByFault[fault];
    numbers += (numbers.empty() ? "" : ", ") + std::to_string(number);
  };
  for (unsigned number = 0; number < layout.sectors(track); ++number)
    if (sectorNumbered(sectors, number) == nullptr)
      note("missing", number);
  for (const Sector& sector : sectors) {
    if (!sector.fault().empty())
      note(sector.fault(), sector.number);
    else if (const unsigned home = layout.position(sector.track, sector.side);
             threeInch ? home != position : (home > position + 1 || position > home + 1))
      note("labelled " + positionName(kind, home), sector.number);
  }
  std::string text = counted(sectors.size(), "sector") + " (" + nameOf(layout.encoding) + ")";
  for (const auto& [fault, numbers] : numbersByFault)
    text += "; " + fault + ": " + numbers;
  return numbersByFault.empty() ? text + ", all good" : text;
}

/// The position that a track goes by: a whole track if one shows it, else the middle of those that do.
std::vector<unsigned> namingPositions(const Disk& disk) {
  std::vector<unsigned> positions;
  for (unsigned first = 0, end = 1; first < kPositions; first = end++) {
    if (!disk.recordAt(first))
      continue;
    while (disk.kind() == DiskKind::FiveInch && disk.recordAt(end) == disk.recordAt(first))
      ++end;
    const size_t before = positions.size();
    for (unsigned position = first; position < end; ++position)
      if (position % kQuartersPerTrack == 0)
        positions.push_back(position);
    if (positions.size() == before)
      positions.push_back((first + end - 1) / 2);
  }
  return positions;
}

} // namespace

std::string describeDisk(const Disk& disk) {
  const std::vector<unsigned> positions = namingPositions(disk);
  const bool threeInch = disk.kind() == DiskKind::ThreeInch;
  std::string text = std::string(threeInch ? "3.5" : "5.25") + " disk, " +
                     (positions.empty() ? "blank" : counted(positions.size(), "track")) +
                     (disk.writeProtected ? ", write protected" : "") +
                     (disk.notes.dskFormat == DskFormat::ProDosOrder ? ", stored in ProDOS order" : "") +
                     "\n";
  for (unsigned position : positions)
    text += "  " + leftAligned(positionName(disk.kind(), position), threeInch ? 15 : 11) +
            rightAligned(disk.track(position)->size(), 7) + " cells  " +
            sectorSummary(findSectors(disk, position), disk.kind(), position) + "\n";
  return text;
}

std::string describeTrack(const Disk& disk, unsigned position, bool withNibbles) {
  const std::string name = positionName(disk.kind(), position);
  const BitTrack* track = disk.track(position);
  const std::vector<Nibble> nibbles = track != nullptr ? readNibbles(*track) : std::vector<Nibble>();
  if (nibbles.empty())
    return name + ": blank\n";
  const std::vector<Sector> sectors = findSectors(nibbles, disk.kind());
  std::string text = name + ": " + counted(track->size(), "cell") + ", " + counted(nibbles.size(), "nibble") +
                     ", " + sectorSummary(sectors, disk.kind(), position) + "\n     cell  nibbles\n";
  for (const Stretch& stretch : stretchesOf(nibbles, sectors)) {
    text += (stretch.damaged ? "!" : " ") + rightAligned(nibbles[stretch.first].cell, 8) +
            rightAligned(stretch.count, 9) + "  " + leftAligned(nameOf(stretch.kind), 9) + stretch.text +
            "\n";
    for (size_t i = 0; withNibbles && i < stretch.count; ++i) {
      const Nibble& nibble = nibbles[(stretch.first + i) % nibbles.size()];
      text += std::string(i % kBytesPerLine == 0 ? 20 : 1, ' ') + hexDigits(nibble.value, 2);
      if (nibble.cells > 8)
        text += "+" + std::to_string(nibble.cells - 8);
      if ((i + 1) % kBytesPerLine == 0 || i + 1 == stretch.count)
        text += "\n";
    }
  }
  return text;
}

std::string describeSector(const Sector& sector) {
  const std::string fault = sector.fault();
  std::string text =
      "sector " + std::to_string(sector.number) + ": " + (fault.empty() ? "good" : fault) + "\n";
  for (size_t offset = 0; offset < sector.data.size(); offset += kBytesPerLine) {
    const auto line = std::span(sector.data).subspan(offset, kBytesPerLine);
    text += "  " + hexDigits(offset, 3) + ": " + hexBytes(line, " ") + "  ";
    for (uint8_t byte : line) {
      const char character = static_cast<char>(byte & 0x7F); // Apple text has bit 7 set.
      text += character >= ' ' && character <= '~' ? character : '.';
    }
    text += "\n";
  }
  return text;
}

} // namespace nibproof::media
