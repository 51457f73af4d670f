#include "verifier/media/stretches.h"

#include "support/hex.h"

#include <algorithm>
#include <bit>
#include <map>

namespace nibproof::media {
namespace {

/// Fewer $FF nibbles in a row than this are not called a gap.
constexpr size_t kShortestGap = 3;
constexpr size_t kNibblesQuoted = 8;
constexpr size_t kPrologueNibbles = 3;

/// The drive's amplifier invents pulses after more than two zeros.
bool hasThreeZeros(const Nibble& nibble) {
  const unsigned zeros = ~nibble.value & 0xFFU;
  return (zeros & zeros << 1 & zeros << 2) != 0 || std::countr_zero(nibble.value) + nibble.cells - 8 >= 3;
}

class Cutter {
public:
  explicit Cutter(std::span<const Nibble> nibbles) : nibbles_(nibbles), inField_(nibbles.size()) {}

  void addSector(const Sector& sector) {
    const std::string number = "sector " + std::to_string(sector.number);
    const std::string track = "track " + std::to_string(sector.track);
    addField(Stretch::Kind::AddressField, sector.address,
             sector.encoding == Encoding::ThreeInch
                 ? track + ", side " + std::to_string(sector.side) + ", " + number + ", format " +
                       hexByte(sector.volume)
                 : "volume " + std::to_string(sector.volume) + ", " + track + ", " + number);
    if (sector.dataField)
      addField(Stretch::Kind::DataField, *sector.dataField, number);
    else
      flag("no data field follows");
    if (!sector.dataNumberGood)
      flag("carries another sector's number");
  }

  std::vector<Stretch> finish() {
    for (size_t first = 0; first < nibbles_.size();) {
      size_t end = first + 1;
      if (inField_[first]) {
        first = end;
        continue;
      }
      if (const size_t syncs = syncsAt(first); syncs >= kShortestGap) {
        end = first + syncs;
        addGap(first, syncs);
      } else {
        while (end < nibbles_.size() && !inField_[end] && syncsAt(end) < kShortestGap)
          ++end;
        addOther(first, end - first);
      }
      first = end;
    }
    std::stable_sort(stretches_.begin(), stretches_.end(),
                     [](const Stretch& a, const Stretch& b) { return a.first < b.first; });
    return std::move(stretches_);
  }

private:
  const Nibble& at(size_t index) const { return nibbles_[index % nibbles_.size()]; }

  size_t syncsAt(size_t first) const {
    size_t end = first;
    while (end < nibbles_.size() && !inField_[end] && nibbles_[end].value == kSyncNibble)
      ++end;
    return end - first;
  }

  void flag(const std::string& damage) {
    stretches_.back().text += ", " + damage;
    stretches_.back().damaged = true;
  }

  /// Notes three zeros in a row among the first `count` nibbles of the latest stretch.
  void noteZeros(size_t count) {
    Stretch& stretch = stretches_.back();
    for (size_t i = stretch.first; i < stretch.first + count; ++i) {
      if (hasThreeZeros(at(i))) {
        stretch.text += ", three zeros in a row near cell " + std::to_string(at(i).cell);
        return;
      }
    }
  }

  void addField(Stretch::Kind kind, const Field& field, const std::string& subject) {
    // The epilogue's last nibble is often cut short, so any value but a sync belongs to the field.
    const Nibble& last = at(field.first + field.count);
    const bool hasLast =
        field.epilogueGood && last.value != 0xD5 && (last.value != kSyncNibble || last.cells == 8);
    stretches_.push_back({kind, field.first, field.count + (hasLast ? 1 : 0), subject});
    for (size_t i = 0; i < stretches_.back().count; ++i)
      inField_[(field.first + i) % nibbles_.size()] = true;
    if (field.checksumGood)
      stretches_.back().text += ", checksum good";
    else
      flag("checksum bad");
    if (field.firstInvalid) {
      const Nibble& nibble = at(field.first + kPrologueNibbles + *field.firstInvalid);
      flag("invalid nibble " + hexByte(nibble.value) + " at cell " + std::to_string(nibble.cell));
    }
    if (!field.epilogueGood)
      flag("epilogue " + hexDigits(last.value, 2) + " " +
           hexDigits(at(field.first + field.count + 1).value, 2) + " in place of DE AA");
    noteZeros(field.count - 1);
  }

  void addGap(size_t first, size_t count) {
    std::map<uint32_t, size_t> byLength;
    for (const Nibble& nibble : nibbles_.subspan(first, count))
      ++byLength[nibble.cells];
    std::string text;
    for (const auto& [cells, syncs] : byLength)
      text +=
          (text.empty() ? "" : ", ") + std::to_string(syncs) + " x FF of " + std::to_string(cells) + " cells";
    stretches_.push_back({Stretch::Kind::Gap, first, count, text});
  }

  void addOther(size_t first, size_t count) {
    std::vector<uint8_t> values;
    for (const Nibble& nibble : nibbles_.subspan(first, std::min(count, kNibblesQuoted)))
      values.push_back(nibble.value);
    stretches_.push_back(
        {Stretch::Kind::Other, first, count, hexBytes(values, " ") + (count > values.size() ? " ..." : "")});
    noteZeros(count);
  }

  std::span<const Nibble> nibbles_;
  std::vector<bool> inField_;
  std::vector<Stretch> stretches_;
};

} // namespace

std::vector<Stretch> stretchesOf(std::span<const Nibble> nibbles, std::span<const Sector> sectors) {
  Cutter cutter(nibbles);
  for (const Sector& sector : sectors)
    cutter.addSector(sector);
  return cutter.finish();
}

} // namespace nibproof::media
