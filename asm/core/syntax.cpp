#include "asm/core/syntax.h"

namespace nibproof::assembler {

KeywordTable::KeywordTable(std::initializer_list<std::span<const Keyword>> groups) {
  keywords_.reserve(UINT8_MAX);
  keys_.reserve(UINT8_MAX);
  for (const auto group : groups) {
    for (const Keyword& keyword : group) {
      const uint64_t key = pack(keyword.name);
      uint8_t& slot = slots_[slotFor(key)];
      if (slot != 0)
        continue;
      keywords_.push_back(keyword);
      keys_.push_back(key);
      slot = static_cast<uint8_t>(keys_.size());
    }
  }
}

} // namespace nibproof::assembler
