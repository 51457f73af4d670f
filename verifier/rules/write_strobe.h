// write-strobe: the latch loads in every load cycle that finds Q6 on, whatever is on the bus. So Q6 must
// be off again a cell after each store, and stay off until the next store's own load cycle.
#pragma once

#include "verifier/rules/event.h"

namespace nibproof::rules {

class WriteStrobe {
public:
  /// Q6 goes on.
  void select(const RuleContext& context) {
    if (!stray_)
      selectedAt_ = context.at;
  }
  /// A load cycle, `sinceStore` cycles after the last store, found Q6 on and no store on the bus.
  void strayLoad(RuleContext& context, const BurstClock& burst, uint32_t sinceStore);
  void store(RuleContext& context, const BurstClock& burst);
  void end(RuleContext& context, const BurstClock& burst) const;

  bool operator==(const WriteStrobe&) const = default;

private:
  bool stray_ = false;
  bool spoilsNibble_ = false; ///< It came before the last nibble's eight bits were out.
  uint16_t selectedAt_ = 0;
};

} // namespace nibproof::rules
