#include "verifier/run/expectations.h"

#include "support/hex.h"
#include "verifier/machine/cpu/bus.h"
#include "verifier/media/format.h"
#include "verifier/media/sectors.h"
#include "verifier/spec/nibble_pattern.h"
#include "verifier/spec/parse.h"

#include <llvm/ADT/StringExtras.h>
#include <re2/re2.h>

namespace nibproof::run {

using namespace machine;
using namespace media;
using namespace spec;

namespace {

using Bytes = std::vector<uint8_t>;
using Test = Expectation::Test;

/// Bytes that are known beforehand, or else a stretch of memory as the run leaves it.
struct WantedBytes {
  Bytes known;
  std::optional<Range> memory;

  size_t size() const { return memory ? memory->last - memory->first + 1 : known.size(); }
  Bytes get(const Machine& machine) const {
    return memory ? readMemory(machine, memory->first, size()) : known;
  }
};

/// "is $00, expected $D5; 3 of 256 bytes differ", after the name of the first byte that differs.
std::string compare(std::span<const uint8_t> found, std::span<const uint8_t> wanted,
                    const std::function<std::string(size_t)>& nameByte) {
  const size_t first = std::mismatch(wanted.begin(), wanted.end(), found.begin()).first - wanted.begin();
  if (first == wanted.size())
    return {};
  size_t differing = 0;
  for (size_t i = first; i < wanted.size(); ++i)
    differing += found[i] != wanted[i] ? 1 : 0;
  return nameByte(first) + " is " + hexByte(found[first]) + ", expected " + hexByte(wanted[first]) +
         (differing > 1
              ? "; " + std::to_string(differing) + " of " + std::to_string(wanted.size()) + " bytes differ"
              : "");
}

std::string shortened(const std::string& text) {
  constexpr size_t kShown = 72;
  return text.size() <= kShown ? text : text.substr(0, kShown) + "...";
}

uint8_t valueOf(Fact::Target target, const RunEnd& end) {
  const Registers& r = end.result.registers;
  using Target = Fact::Target;
  // clang-format off
  switch (target) {
  case Target::A: return r.a;
  case Target::X: return r.x;
  case Target::Y: return r.y;
  case Target::S: return r.s;
  case Target::C: return r.flag(Registers::C);
  case Target::Z: return r.flag(Registers::Z);
  case Target::I: return r.flag(Registers::I);
  case Target::D: return r.flag(Registers::D);
  case Target::V: return r.flag(Registers::V);
  case Target::N: return r.flag(Registers::N);
  case Target::Q6: return end.machine.q6();
  case Target::Q7: return end.machine.q7();
  case Target::Motor: return end.machine.motor();
  case Target::Phase0: case Target::Phase1: case Target::Phase2: case Target::Phase3:
    return end.machine.phase(phaseOf(target));
  case Target::IwmMode: return end.machine.iwmMode();
  default: return end.start.slot;
  }
  // clang-format on
}

std::string testFact(const Fact& fact, const Setting& name, const Setting& values, const RunEnd& end) {
  const ByteSet allowed = fact.allowed(end.start.slot);
  if (fact.target == Fact::Target::Memory) {
    for (unsigned address = fact.first; address <= fact.last; ++address)
      if (const uint8_t value = end.machine.peek(address); !allowed.contains(value))
        return "[" + hexWord(address) + "] is " + hexByte(value) + ", expected " + values.text;
    return {};
  }
  const uint8_t value = fact.target == Fact::Target::Behind ? end.machine.peek(end.machine.pointedAt(fact))
                                                            : valueOf(fact.target, end);
  if (allowed.contains(value))
    return {};
  const bool decimal = llvm::isDigit(values.text.front());
  return name.text + " is " + (decimal ? std::to_string(value) : hexByte(value)) + ", expected " +
         values.text;
}

/// A sector by track, side and the number in its address field.
struct SectorPlace {
  unsigned track = 0;
  unsigned side = 0;
  unsigned number = 0;

  void advance(const Layout& layout) {
    if (++number < layout.sectors(track))
      return;
    number = 0;
    side = (side + 1) % layout.sides;
    track += side == 0 ? 1 : 0;
  }
};

/// On a 3.5 disk, `first.number` is a block. Bytes beyond one sector belong to those that follow it.
std::string testSectors(SectorPlace first, std::span<const uint8_t> wanted, const Disk* disk) {
  if (disk == nullptr)
    return "there is no disk";
  Layout layout{.tracks = kPositions / kQuartersPerTrack};
  SectorPlace at = first;
  const bool blocks = disk->kind() == DiskKind::ThreeInch;
  if (blocks) {
    layout = Layout::threeInch(disk->track(threeInchPosition(0, 1)) != nullptr ? 2 : 1);
    at = {};
    for (unsigned block = 0; block < first.number && at.track < layout.tracks; ++block)
      at.advance(layout);
  }
  std::vector<Sector> sectors;
  for (unsigned index = 0; !wanted.empty(); ++index, at.advance(layout)) {
    const std::string name =
        blocks ? "block " + std::to_string(first.number + index)
               : "track " + std::to_string(at.track) + " sector " + std::to_string(at.number);
    if (index == 0 || at.number == 0)
      sectors = at.track < layout.tracks ? findSectors(*disk, layout.position(at.track, at.side))
                                         : std::vector<Sector>();
    const Sector* sector = sectorNumbered(sectors, at.number);
    if (sector == nullptr)
      return name + " is not on the disk";
    if (const std::string fault = sector->fault(); !fault.empty())
      return name + " cannot be read: " + fault;
    if (sector->track != at.track)
      return name + " has track " + std::to_string(sector->track) + " in its address field";
    const size_t count = std::min(wanted.size(), sector->data.size());
    std::string fault = compare(sector->data, wanted.first(count), [&](size_t offset) {
      return "byte " + std::to_string(offset) + " of " + name;
    });
    if (!fault.empty())
      return fault;
    wanted = wanted.subspan(count);
    layout.encoding = sector->encoding;
  }
  return {};
}

std::optional<unsigned> firstChange(const Disk& before, const Disk& after) {
  std::optional<unsigned> changed;
  for (unsigned position = 0; position < kPositions; ++position) {
    const BitTrack* old = before.track(position);
    const BitTrack* now = after.track(position);
    if (old == nullptr || now == nullptr ? old == now : *old == *now)
      continue;
    // A write shows at the neighbouring quarter tracks too.
    if (before.kind() == DiskKind::ThreeInch || position % kQuartersPerTrack == 0)
      return position;
    changed = changed.value_or(position);
  }
  return changed;
}

class Reader {
public:
  Reader(const Program& program, DiskKind kind, RunSettings& settings)
      : program_(program), kind_(kind), settings_(settings) {}

  // Each gives an empty Test after a mistake.
  Test track(const Setting& text);
  Test cycles(const Setting& text);
  Test fact(const KeyedSetting& pair);
  Test memory(const KeyedSetting& pair);
  Test sectors(const KeyedSetting& pair);
  Test nibbles(const Setting& text);
  Test output(const Setting& text);
  Test diskUnchanged(const Setting& text);

private:
  std::optional<WantedBytes> bytes(const Setting& text);
  std::optional<SectorPlace> sectorPlace(const Setting& text);
  std::shared_ptr<RE2> pattern(const std::string& expression, const Setting& text);

  const Program& program_;
  DiskKind kind_;
  RunSettings& settings_;
};

std::optional<WantedBytes> Reader::bytes(const Setting& text) {
  if (text.text.starts_with('[') && text.text.ends_with(']')) {
    const auto range = settings_.keep(parseAddressRange(part(text, 1, text.text.size() - 1), program_));
    return range ? std::optional(WantedBytes{{}, range}) : std::nullopt;
  }
  WantedBytes wanted;
  if (text.text.starts_with('@')) {
    std::optional<Bytes> content = settings_.readFile(part(text, 1));
    if (!content)
      return std::nullopt;
    wanted.known = std::move(*content);
  } else {
    llvm::SmallVector<llvm::StringRef, 16> words;
    llvm::SplitString(text.text, words);
    for (llvm::StringRef word : words) {
      word.consume_front("$");
      if (word.empty() || word.size() % 2 != 0 || !llvm::all_of(word, llvm::isHexDigit)) {
        settings_.keep(text.error(R"(expected pairs of hex digits ("D5 AA 96"), "@FILE" or "[FROM..TO]")",
                                  word.data() - text.text.data()));
        return std::nullopt;
      }
      llvm::append_range(wanted.known, llvm::fromHex(word));
    }
  }
  if (!wanted.known.empty())
    return wanted;
  settings_.keep(text.error("there are no bytes to compare"));
  return std::nullopt;
}

std::shared_ptr<RE2> Reader::pattern(const std::string& expression, const Setting& text) {
  auto compiled = std::make_shared<RE2>(expression, RE2::Quiet);
  if (compiled->ok())
    return compiled;
  settings_.keep(text.error("bad pattern: " + compiled->error()));
  return nullptr;
}

Test Reader::track(const Setting& text) {
  const std::optional<unsigned> wanted = settings_.keep(parseTrack(text, kind_));
  if (!wanted)
    return {};
  return [=, position = *wanted](const RunEnd& end) -> std::string {
    const RunOutcome& result = end.result;
    const unsigned side = result.diskKind == DiskKind::ThreeInch ? result.position % 2 : 0;
    if (result.position - side == position)
      return {};
    return "the head ended on " + positionName(result.diskKind, result.position) + ", expected track " +
           text.text;
  };
}

Test Reader::cycles(const Setting& text) {
  const std::optional<Range> wanted = settings_.keep(parseNumberRange(text, uint64_t{1} << 40));
  if (!wanted)
    return {};
  return [=, range = *wanted](const RunEnd& end) -> std::string {
    const uint64_t taken = end.result.cycles;
    if (taken >= range.first && taken <= range.last)
      return {};
    return "the run took " + std::to_string(taken) + " cycles, expected " + text.text;
  };
}

Test Reader::fact(const KeyedSetting& pair) {
  const std::optional<Fact> wanted = settings_.keep(parseFact(pair.key, pair.value, program_));
  if (!wanted)
    return {};
  return [=, parsed = *wanted](const RunEnd& end) { return testFact(parsed, pair.key, pair.value, end); };
}

Test Reader::memory(const KeyedSetting& pair) {
  const std::optional<uint16_t> address = settings_.keep(parseWhere(pair.key, program_));
  const std::optional<WantedBytes> wanted = bytes(pair.value);
  if (!address || !wanted)
    return {};
  if (*address + wanted->size() > Bus::kSize)
    settings_.keep(pair.value.error("these bytes run past $FFFF"));
  return [name = pair.key.text, first = *address, source = *wanted](const RunEnd& end) {
    return compare(
        readMemory(end.machine, first, source.size()), source.get(end.machine),
        [&](size_t offset) { return "[" + name + (offset == 0 ? "" : "+" + std::to_string(offset)) + "]"; });
  };
}

std::optional<SectorPlace> Reader::sectorPlace(const Setting& text) {
  const size_t slash = text.text.find('/');
  if ((slash == std::string::npos) != (kind_ == DiskKind::ThreeInch)) {
    settings_.keep(text.error(kind_ == DiskKind::ThreeInch ? "expected a block number, for a 3.5 disk"
                                                           : "expected TRACK/SECTOR, for a 5.25 disk"));
    return std::nullopt;
  }
  const auto number = [&](const Setting& digits, uint64_t count) {
    return static_cast<unsigned>(settings_.keep(parseNumber(digits, 0, count - 1)).value_or(0));
  };
  if (kind_ == DiskKind::ThreeInch)
    return SectorPlace{.number = number(text, Layout::threeInch().diskBytes() / kBlockBytes)};
  return SectorPlace{number(part(text, 0, slash), kPositions / kQuartersPerTrack), 0,
                     number(part(text, slash + 1), 256)};
}

Test Reader::sectors(const KeyedSetting& pair) {
  const std::optional<SectorPlace> place = sectorPlace(pair.key);
  const std::optional<WantedBytes> wanted = bytes(pair.value);
  if (!place || !wanted)
    return {};
  return [first = *place, source = *wanted](const RunEnd& end) {
    return testSectors(first, source.get(end.machine), end.machine.disk());
  };
}

Test Reader::nibbles(const Setting& text) {
  std::string digits = withCodesSpeltOut(text.text);
  std::erase_if(digits, llvm::isSpace);
  // The pattern is tried alone first, for an error in the user's own terms. A match starts on a whole nibble.
  const std::shared_ptr<RE2> compiled =
      pattern(digits, text) ? pattern("(?i)^(?:..)*?(?:" + digits + ")", text) : nullptr;
  return [compiled](const RunEnd& end) -> std::string {
    const Bytes& written = end.result.nibbles;
    if (RE2::PartialMatch(hexBytes(written), *compiled))
      return {};
    return written.empty() ? "no nibbles were written"
                           : "the " + std::to_string(written.size()) +
                                 " nibbles read back do not match: " + shortened(hexBytes(written, " "));
  };
}

Test Reader::output(const Setting& text) {
  return [compiled = pattern(text.text, text)](const RunEnd& end) -> std::string {
    std::string printed = end.result.output;
    if (RE2::PartialMatch(printed, *compiled))
      return {};
    RE2::GlobalReplace(&printed, "\n", "\\\\n");
    return printed.empty() ? "nothing was printed" : "the output does not match: " + shortened(printed);
  };
}

Test Reader::diskUnchanged(const Setting& text) {
  return [wanted = text.text == "true"](const RunEnd& end) -> std::string {
    const Disk* after = end.machine.disk();
    const std::optional<unsigned> changed =
        end.start.disk && after != nullptr ? firstChange(*end.start.disk, *after) : std::nullopt;
    if (changed.has_value() != wanted)
      return {};
    return changed ? "the disk changed on " + positionName(after->kind(), *changed)
                   : "the disk did not change";
  };
}

} // namespace

std::vector<uint8_t> readMemory(const Machine& machine, uint16_t first, size_t count) {
  Bytes bytes(count);
  for (size_t i = 0; i < count; ++i)
    bytes[i] = machine.peek(first + i);
  return bytes;
}

std::vector<Expectation> readExpectations(const Expectations& table, const Program& program, DiskKind kind,
                                          RunSettings& settings) {
  Reader reader(program, kind, settings);
  std::vector<Expectation> expectations;
  const auto one = [&](const std::optional<Setting>& text, Test (Reader::*read)(const Setting&)) {
    if (text)
      expectations.push_back({*text, (reader.*read)(*text)});
  };
  const auto each = [&](const std::vector<KeyedSetting>& pairs, Test (Reader::*read)(const KeyedSetting&)) {
    for (const KeyedSetting& pair : pairs)
      expectations.push_back({pair.key, (reader.*read)(pair)});
  };
  one(table.track, &Reader::track);
  one(table.cycles, &Reader::cycles);
  each(table.registers, &Reader::fact);
  each(table.memory, &Reader::memory);
  each(table.sectors, &Reader::sectors);
  one(table.nibbles, &Reader::nibbles);
  one(table.output, &Reader::output);
  one(table.diskUnchanged, &Reader::diskUnchanged);
  return expectations;
}

} // namespace nibproof::run
