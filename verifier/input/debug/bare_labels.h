// A binary with labels and nothing more: what they tell of its origin, and whether they are its own.
#pragma once

#include "asm/program/program.h"

#include <span>

namespace nibproof::input {

/// The origin at which the binary's branches land on the labels, if one stands out.
std::optional<uint32_t> originFromLabels(std::span<const uint8_t> binary, std::span<const Symbol> symbols);

/// Why the program's symbols cannot be those of its bytes; empty if they may be.
std::string whyLabelsDoNotFit(const Program& program);

} // namespace nibproof::input
