#include "support/hex.h"
#include "verifier/media/nibbles.h"
#include "verifier/report/html_burst.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/raw_ostream.h>

namespace nibproof::report {

using namespace media;

namespace {

enum class Part : uint8_t { Sync, Prologue, Address, Data, Epilogue, Other };

/// Indexed by Part: its name, and its class in the style sheet.
constexpr const char* kPartNames[] = {"sync", "prologue", "address", "data", "epilogue", "nibbles"};

constexpr unsigned kNibbleBits = 8;
constexpr size_t kMostFields = 20;
constexpr size_t kMostCellsDrawn = 24;

struct TrackField {
  Part part;
  size_t first;
  size_t count;
};

/// As a reader frames them: each starts at a 1 bit. Zeros before the first go with it.
std::vector<Nibble> frame(const std::vector<bool>& cells) {
  std::vector<Nibble> nibbles;
  for (uint32_t cell = 0; cell < cells.size();) {
    Nibble& nibble = nibbles.emplace_back(Nibble{cell});
    while (cell < cells.size() && !cells[cell])
      ++cell;
    for (unsigned bit = 0; bit < kNibbleBits; ++bit, ++cell)
      nibble.value = nibble.value << 1 | (cell < cells.size() && cells[cell] ? 1 : 0);
    while (cell < cells.size() && !cells[cell])
      ++cell;
    nibble.cells = std::min<uint32_t>(cell, cells.size()) - nibble.cell;
  }
  return nibbles;
}

std::vector<TrackField> fieldsOf(const std::vector<Nibble>& nibbles) {
  const auto pairAt = [&](size_t i, uint8_t first, uint8_t second) {
    return i + 1 < nibbles.size() && nibbles[i].value == first && nibbles[i + 1].value == second;
  };
  std::vector<TrackField> fields;
  Part body = Part::Other;
  for (size_t i = 0; i < nibbles.size();) {
    const size_t markLength = std::min<size_t>(3, nibbles.size() - i);
    TrackField next{body, i, 1};
    if (pairAt(i, 0xD5, 0xAA)) {
      next = {Part::Prologue, i, markLength};
      const uint8_t kind = nibbles[i + markLength - 1].value;
      body = kind == 0x96 || kind == 0xB5 ? Part::Address : Part::Data;
    } else if (pairAt(i, 0xDE, 0xAA)) {
      next = {Part::Epilogue, i, markLength};
      body = Part::Other;
    } else if (nibbles[i].value == kSyncNibble &&
               (nibbles[i].cells > kNibbleBits || (!fields.empty() && fields.back().part == Part::Sync))) {
      next.part = Part::Sync;
    }
    if (!fields.empty() && fields.back().part == next.part && next.count == 1)
      ++fields.back().count;
    else
      fields.push_back(next);
    i += next.count;
  }
  return fields;
}

class TrackPicture {
public:
  TrackPicture(llvm::raw_ostream& out, const BurstTrace& burst)
      : out_(out), burst_(burst), nibbles_(frame(burst.cells)), fields_(fieldsOf(nibbles_)),
        firstDamaged_(llvm::find_if(nibbles_, [&](const Nibble& nibble) { return isDamaged(nibble); }) -
                      nibbles_.begin()) {}

  void write() {
    size_t damaged = 0;
    for (size_t cell = 0; cell < burst_.cells.size(); ++cell)
      damaged += isDamaged(cell) ? 1 : 0;
    out_ << "<h4>On the disk</h4>\n<p>" << burst_.cells.size() << " bits were written; ";
    if (damaged == 0)
      out_ << "each is as stored.</p>\n";
    else
      out_ << "<b class='wrong'>" << damaged << (damaged == 1 ? " differs" : " differ")
           << " from what was stored.</b></p>\n";
    writeStrip();
    out_ << "<div class='track'>\n";
    // On a whole track, the fields round the first damage matter most.
    const size_t focus =
        llvm::find_if(fields_, [&](const TrackField& field) { return holdsFirstDamage(field); }) -
        fields_.begin();
    const size_t first = focus == fields_.size() || focus < kMostFields ? 0 : focus - kMostFields / 2;
    const size_t end = std::min(fields_.size(), first + kMostFields);
    writeGap(first, "earlier fields");
    for (size_t i = first; i < end; ++i)
      writeField(fields_[i]);
    writeGap(fields_.size() - end, "more fields");
    out_ << "</div>\n";
  }

private:
  /// Zeros past the last intended bit are only the time before write mode goes off.
  bool isDamaged(size_t cell) const {
    return burst_.cells[cell] != (cell < burst_.intended.size() && burst_.intended[cell]);
  }

  bool isDamaged(const Nibble& nibble) const {
    for (size_t cell = nibble.cell; cell < nibble.cell + nibble.cells; ++cell)
      if (isDamaged(cell))
        return true;
    return false;
  }

  bool holdsFirstDamage(const TrackField& field) const {
    return firstDamaged_ >= field.first && firstDamaged_ < field.first + field.count;
  }

  void writeRectangle(const char* style, size_t first, size_t end, int top, int height) {
    out_ << "<rect class='" << style << "' x='" << first << "' width='" << end - first << "' y='" << top
         << "' height='" << height << "'/>";
  }

  /// The whole burst to scale.
  void writeStrip() {
    const auto startOf = [&](size_t index) {
      return index < nibbles_.size() ? nibbles_[index].cell : burst_.cells.size();
    };
    out_ << "<svg class='strip' aria-hidden='true' preserveAspectRatio='none' viewBox='0 0 "
         << burst_.cells.size() << " 20'>";
    for (const TrackField& field : fields_)
      writeRectangle(kPartNames[static_cast<size_t>(field.part)], startOf(field.first),
                     startOf(field.first + field.count), 0, 13);
    for (size_t first = firstDamaged_, end = first; first < nibbles_.size(); first = ++end) {
      while (end < nibbles_.size() && isDamaged(nibbles_[end]))
        ++end;
      if (end != first)
        writeRectangle("wrong", startOf(first), startOf(end), 15, 5);
    }
    out_ << "</svg>\n";
  }

  void writeGap(size_t count, const char* noun) {
    if (count != 0)
      out_ << "<span class='gap'>" << count << ' ' << noun << "</span>";
  }

  void writeField(const TrackField& field) {
    const char* name = kPartNames[static_cast<size_t>(field.part)];
    out_ << "<div class='field " << name << "'><h5>" << name << " &times;" << field.count << "</h5><div>";
    size_t hidden = 0;
    for (size_t i = field.first; i < field.first + field.count; ++i) {
      const bool nearDamage = holdsFirstDamage(field) && i + 3 >= firstDamaged_ && i < firstDamaged_ + 9;
      if (field.count > 10 && i >= field.first + 4 && i + 2 < field.first + field.count && !nearDamage) {
        ++hidden;
        continue;
      }
      writeGap(std::exchange(hidden, 0), "more");
      writeNibble(nibbles_[i]);
    }
    out_ << "</div></div>\n";
  }

  void writeNibble(const Nibble& nibble) {
    out_ << "<span class='nibble'>" << (isDamaged(nibble) ? "<b class='wrong'>" : "<b>")
         << (nibble.cells < kNibbleBits ? "cut" : hexDigits(nibble.value, 2)) << "</b><small>";
    for (size_t cell = nibble.cell; cell < nibble.cell + std::min<size_t>(nibble.cells, kMostCellsDrawn);
         ++cell) {
      const char* bit = burst_.cells[cell] ? "1" : "0";
      if (isDamaged(cell))
        out_ << "<mark>" << bit << "</mark>";
      else
        out_ << bit;
    }
    out_ << (nibble.cells > kMostCellsDrawn ? "&hellip;" : "") << "</small></span>";
  }

  llvm::raw_ostream& out_;
  const BurstTrace& burst_;
  std::vector<Nibble> nibbles_;
  std::vector<TrackField> fields_;
  size_t firstDamaged_; ///< An index into nibbles_; its size if there is no damage.
};

} // namespace

void writeTrack(llvm::raw_ostream& out, const BurstTrace& burst) {
  if (!burst.cells.empty())
    TrackPicture(out, burst).write();
}

} // namespace nibproof::report
