#include "verifier/machine/disk/sequencer.h"

namespace nibproof::machine {

namespace {

/// Each entry is the next state and then the command. QA is bit 7 of the latch.
struct StateRow {
  uint8_t read[2][2]; ///< By QA, then with a pulse and without.
  uint8_t shift[2];   ///< By QA.
  uint8_t load[2];
};

// clang-format off
constexpr StateRow kStateTable[16] = {
    {{{0x18, 0x18}, {0x18, 0x18}}, {0x18, 0x18}, {0x18, 0x18}},
    {{{0x2D, 0x2D}, {0x38, 0x38}}, {0x28, 0x28}, {0x28, 0x28}},
    {{{0xD8, 0x38}, {0x08, 0x28}}, {0x39, 0x39}, {0x3B, 0x3B}},
    {{{0xD8, 0x48}, {0x48, 0x48}}, {0x48, 0x48}, {0x48, 0x48}},
    {{{0xD8, 0x58}, {0xD8, 0x58}}, {0x58, 0x58}, {0x58, 0x58}},
    {{{0xD8, 0x68}, {0xD8, 0x68}}, {0x68, 0x68}, {0x68, 0x68}},
    {{{0xD8, 0x78}, {0xD8, 0x78}}, {0x78, 0x78}, {0x78, 0x78}},
    {{{0xD8, 0x88}, {0xD8, 0x88}}, {0x08, 0x88}, {0x08, 0x88}},
    {{{0xD8, 0x98}, {0xD8, 0x98}}, {0x98, 0x98}, {0x98, 0x98}},
    {{{0xD8, 0x29}, {0xD8, 0xA8}}, {0xA8, 0xA8}, {0xA8, 0xA8}},
    {{{0xCD, 0xBD}, {0xD8, 0xB8}}, {0xB9, 0xB9}, {0xBB, 0xBB}},
    {{{0xD9, 0x59}, {0xD8, 0xC8}}, {0xC8, 0xC8}, {0xC8, 0xC8}},
    {{{0xD9, 0xD9}, {0xD8, 0xA0}}, {0xD8, 0xD8}, {0xD8, 0xD8}},
    {{{0xD8, 0x08}, {0xE8, 0xE8}}, {0xE8, 0xE8}, {0xE8, 0xE8}},
    {{{0xFD, 0xFD}, {0xF8, 0xF8}}, {0xF8, 0xF8}, {0xF8, 0xF8}},
    {{{0xDD, 0x4D}, {0xE0, 0xE0}}, {0x88, 0x08}, {0x88, 0x08}},
};
// clang-format on
constexpr uint8_t kSenseEntry = 0x0A;

constexpr uint8_t entry(unsigned state, SequencerMode mode, unsigned qa, bool pulse) {
  const StateRow& row = kStateTable[state];
  switch (mode) {
  case SequencerMode::Read:
    return row.read[qa][pulse ? 0 : 1];
  case SequencerMode::Shift:
    return row.shift[qa];
  case SequencerMode::Load:
    return row.load[qa];
  default:
    return kSenseEntry;
  }
}

} // namespace

constexpr std::array<uint8_t, 256> kSequencerProm = [] {
  std::array<uint8_t, 256> prom{};
  for (unsigned state = 0; state < std::size(kStateTable); ++state)
    for (SequencerMode mode :
         {SequencerMode::Read, SequencerMode::Sense, SequencerMode::Shift, SequencerMode::Load})
      for (unsigned qa : {0, 1})
        for (bool pulse : {false, true})
          prom[promAddress(state, mode, qa, pulse)] = entry(state, mode, qa, pulse);
  return prom;
}();

SequencerJumps::SequencerJumps() {
  for (unsigned row = 0; row <= kShiftRow; ++row)
    for (unsigned state = 0; state < kStates; ++state)
      for (unsigned latch = 0; latch < 256; ++latch) {
        Sequencer& first = table_[row][0][state][latch];
        first = {static_cast<uint8_t>(state), static_cast<uint8_t>(latch)};
        first.tick(row == kShiftRow ? SequencerMode::Shift : SequencerMode::Read, row == 1, false, 0);
      }
  for (unsigned row = 0; row <= kShiftRow; ++row)
    for (unsigned ticks = 1; ticks < kTicksPerCell; ++ticks)
      for (unsigned state = 0; state < kStates; ++state)
        for (unsigned latch = 0; latch < 256; ++latch)
          table_[row][ticks][state][latch] =
              jump(row == kShiftRow ? kShiftRow : 0, table_[row][ticks - 1][state][latch], 1);
}

const SequencerJumps& SequencerJumps::instance() {
  static const SequencerJumps jumps;
  return jumps;
}

std::vector<uint8_t> readThroughSequencer(const std::vector<bool>& cells, size_t first) {
  NibbleReader reader;
  for (size_t cell = first; cell < cells.size(); ++cell)
    reader.read(cells[cell]);
  return std::move(reader.nibbles);
}

} // namespace nibproof::machine
