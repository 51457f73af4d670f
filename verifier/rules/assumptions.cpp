#include "verifier/rules/assumptions.h"

#include <llvm/ADT/StringExtras.h>

namespace nibproof::rules {
namespace {

/// Indexed by Default.
constexpr const char* kDefaultTexts[] = {
    "Q7 = 0",
    "the drive is up to speed with its phases off",
    "D = 0",
    "S = $FD",
    "assembled data keeps its values",
    "only the program changes its own variables and operands",
    "unknown pointers reach no I/O, stack, code or known cell",
    "unknown pointers change nothing on page zero",
    "a pointer that may hold any of many pages, I/O among them, is as an unknown one",
    "the nibbles that a table decodes are among the 64 of 6-and-2",
    "a store with an unknown index does not run on from its table into code",
    "bank switching hides no code or data in use, and stores above $C0FF reach RAM",
    "$FCA8 is the Monitor's WAIT",
    "the Monitor's text output returns, and changes only the text page and $20..$35",
    "emulation mode, with bank and direct page 0",
    "IWM = $00",
    "CYAREG holds the processor at 1 MHz",
    "the phase lines go to a 3.5 drive until DISKREG says otherwise",
    "phase 1 is meant to be on while writing",
    "a burst that never ends is meant",
};
static_assert(std::size(kDefaultTexts) == static_cast<size_t>(Default::EndlessMeant) + 1);

} // namespace

void Assumptions::add(const Assumptions& other) {
  defaults_ |= other.defaults_;
  for (const auto& [words, things] : other.others_)
    others_[words].insert(things.begin(), things.end());
}

std::vector<std::string> Assumptions::texts() const {
  std::vector<std::string> texts;
  for (unsigned index = 0; index < std::size(kDefaultTexts); ++index)
    if (used(static_cast<Default>(index)))
      texts.emplace_back(kDefaultTexts[index]);
  for (const auto& [words, things] : others_)
    texts.push_back(words.first + llvm::join(things, ", ") + words.second);
  return texts;
}

} // namespace nibproof::rules
