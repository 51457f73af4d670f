// From another assembler's lines to the statements, labels and annotations of a Program.
#pragma once

#include "verifier/input/debug/debug_info.h"

namespace nibproof::input {

/// An item, with the offset in the binary of the bytes that it goes with; negative for none.
template <typename T>
struct AtOffset {
  int64_t offset = -1;
  T item;
};

/// Parts of a binary may run at one address, so each item keeps its offset until a layout is chosen.
struct Description {
  std::vector<AtOffset<Statement>> statements;
  std::vector<AtOffset<Symbol>> symbols;
  std::vector<AtOffset<Annotation>> annotations;
};

Description describe(DebugInfo& info, std::span<const uint8_t> binary);

} // namespace nibproof::input
