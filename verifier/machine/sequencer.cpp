#include "verifier/machine/sequencer.h"

namespace nibproof {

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

/// Where the sequencer rests with a whole nibble in the latch, until the next one's first pulse.
constexpr Sequencer kHoldingNibble = {2, 0xFF};

uint8_t entry(unsigned state, SequencerMode mode, unsigned qa, bool pulse) {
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

void Sequencer::tick(SequencerMode mode, bool pulse, bool writeProtected, uint8_t bus) {
  const uint8_t next = entry(state, mode, latch >> 7, pulse);
  state = next >> 4;
  // The command's bits are the latch's pins: not clear, the serial input, and two that choose what it does.
  if ((next & 8) == 0)
    latch = 0;
  else if ((next & 3) == 1)
    latch = latch << 1 | (next >> 2 & 1);
  else if ((next & 3) == 2)
    latch = latch >> 1 | (writeProtected ? 0x80 : 0);
  else if ((next & 3) == 3)
    latch = bus;
}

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

std::array<uint8_t, 256> sequencerProm() {
  std::array<uint8_t, 256> prom{};
  for (unsigned address = 0; address < prom.size(); ++address) {
    // From bit 7 down, the address lines are state bits 3, 2 and 0, no pulse, Q7, Q6, QA and state bit 1.
    const auto line = [&](unsigned number) { return address >> number & 1; };
    const unsigned state = line(7) << 3 | line(6) << 2 | line(0) << 1 | line(5);
    prom[address] = entry(state, static_cast<SequencerMode>(line(3) << 1 | line(2)), line(1), line(4) == 0);
  }
  return prom;
}

std::vector<uint8_t> readThroughSequencer(const std::vector<bool>& cells, size_t first) {
  const SequencerJumps& jumps = SequencerJumps::instance();
  std::vector<uint8_t> nibbles;
  Sequencer sequencer = kHoldingNibble;
  for (size_t cell = first; cell < cells.size(); ++cell) {
    const uint8_t before = sequencer.latch;
    sequencer = jumps.read(sequencer, cells[cell], kTicksPerCell);
    if ((sequencer.latch & ~before & 0x80) != 0)
      nibbles.push_back(sequencer.latch);
  }
  return nibbles;
}

} // namespace nibproof
