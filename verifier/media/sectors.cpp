#include "verifier/media/sectors.h"

#include "verifier/media/fields.h"

namespace nibproof::media {
namespace {

/// A data field that starts later than this many nibbles after an address field is not that sector's.
/// DOS gives up after 32; other readers wait longer.
constexpr size_t kLongestFieldGap = 64;

class Scanner {
public:
  Scanner(std::span<const Nibble> nibbles, DiskKind kind) : nibbles_(nibbles), kind_(kind) {}

  std::optional<Sector> sectorAt(size_t index) const {
    const std::optional<Encoding> encoding = addressAt(index);
    if (!encoding)
      return std::nullopt;
    Sector sector{*encoding};
    readAddress(index, sector);
    const size_t gap = index + sector.address.count;
    for (size_t next = gap; next <= gap + kLongestFieldGap && !addressAt(next); ++next) {
      if (matches(next, kDataPrologue)) {
        readData(next, sector);
        break;
      }
    }
    return sector;
  }

private:
  uint8_t at(size_t index) const {
    return nibbles_[index < nibbles_.size() ? index : index % nibbles_.size()].value;
  }

  bool matches(size_t index, std::span<const uint8_t> marks) const {
    for (uint8_t mark : marks)
      if (at(index++) != mark)
        return false;
    return true;
  }

  std::optional<Encoding> addressAt(size_t index) const {
    if (matches(index, addressPrologue(Encoding::SixAndTwo)))
      return kind_ == DiskKind::FiveInch ? Encoding::SixAndTwo : Encoding::ThreeInch;
    if (kind_ == DiskKind::FiveInch && matches(index, addressPrologue(Encoding::FiveAndThree)))
      return Encoding::FiveAndThree;
    return std::nullopt;
  }

  /// The field whose prologue is at `index` and whose epilogue should follow `length` nibbles after it.
  Field fieldAt(size_t index, size_t length) const {
    Field field{index % nibbles_.size(), kDataPrologue.size() + length};
    field.epilogueGood = matches(index + field.count, kEpilogue);
    if (field.epilogueGood)
      field.count += kEpilogue.size();
    return field;
  }

  void readAddress(size_t index, Sector& sector) const {
    const bool threeInch = sector.encoding == Encoding::ThreeInch;
    const size_t body = index + kDataPrologue.size();
    sector.address = fieldAt(index, threeInch ? 5 : 8);
    std::array<uint8_t, 5> values{};
    if (threeInch) {
      for (size_t i = 0; i < values.size(); ++i) {
        if (const std::optional<uint8_t> value = sixBitValue(at(body + i)))
          values[i] = *value;
        else if (!sector.address.firstInvalid)
          sector.address.firstInvalid = i;
      }
      sector.track = values[0] | (values[2] & ((1 << kSideShift) - 1)) << 6;
      sector.number = values[1];
      sector.side = values[2] >> kSideShift;
      sector.volume = values[3];
    } else {
      for (size_t i = 0; i < 4; ++i)
        values[i] = decodeFourAndFour(at(body + 2 * i), at(body + 2 * i + 1));
      sector.volume = values[0];
      sector.track = values[1];
      sector.number = values[2];
    }
    sector.address.checksumGood = (values[0] ^ values[1] ^ values[2] ^ values[3] ^ values[4]) == 0;
  }

  void readData(size_t index, Sector& sector) const {
    const size_t lead = sector.encoding == Encoding::ThreeInch ? 1 : 0;
    const size_t body = index + kDataPrologue.size();
    std::vector<uint8_t> encoded(encodedNibbles(sector.encoding));
    for (size_t i = 0; i < encoded.size(); ++i)
      encoded[i] = at(body + lead + i);
    DecodedData decoded = decodeData(sector.encoding, encoded);

    Field field = fieldAt(index, lead + encoded.size());
    field.checksumGood = decoded.checksumGood;
    if (decoded.firstInvalid)
      field.firstInvalid = lead + *decoded.firstInvalid;
    sector.dataField = field;
    sector.data = std::move(decoded.bytes);
    if (sector.encoding == Encoding::ThreeInch) {
      sector.dataNumberGood = sixBitValue(at(body)) == sector.number;
      sector.tags.assign(sector.data.begin(), sector.data.begin() + kTagBytes);
      sector.data.erase(sector.data.begin(), sector.data.begin() + kTagBytes);
    }
  }

  std::span<const Nibble> nibbles_;
  DiskKind kind_;
};

std::string fieldFault(const Field& field, const std::string& name) {
  if (field.firstInvalid)
    return "invalid " + name + " nibble";
  if (!field.checksumGood)
    return "bad " + name + " checksum";
  return field.epilogueGood ? "" : "bad " + name + " epilogue";
}

} // namespace

std::string Sector::fault() const {
  if (std::string text = fieldFault(address, "address"); !text.empty())
    return text;
  if (!dataField)
    return "no data field";
  return dataNumberGood ? fieldFault(*dataField, "data") : "data field of another sector";
}

std::vector<Sector> findSectors(std::span<const Nibble> nibbles, DiskKind kind) {
  const Scanner scanner(nibbles, kind);
  std::vector<Sector> sectors;
  for (size_t index = 0; index < nibbles.size(); ++index)
    if (nibbles[index].value == kDataPrologue[0])
      if (std::optional<Sector> sector = scanner.sectorAt(index))
        sectors.push_back(std::move(*sector));
  return sectors;
}

std::vector<Sector> findSectors(const Disk& disk, unsigned position) {
  const BitTrack* track = disk.track(position);
  return track != nullptr ? findSectors(readNibbles(*track), disk.kind()) : std::vector<Sector>();
}

const Sector* sectorNumbered(std::span<const Sector> sectors, unsigned number) {
  const Sector* damaged = nullptr;
  for (const Sector& sector : sectors) {
    if (sector.number != number)
      continue;
    if (sector.fault().empty())
      return &sector;
    if (damaged == nullptr)
      damaged = &sector;
  }
  return damaged;
}

} // namespace nibproof::media
