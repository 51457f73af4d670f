// One routine to prove or to replay, with what holds when it is entered.
#pragma once

#include "asm/program/address_map.h"
#include "verifier/spec/check_spec.h"

namespace nibproof::spec {

struct Problem {
  const AddressMap& map;
  const CheckSpec& spec;
  uint16_t entry = 0;
  std::vector<Fact> facts;       ///< Where two speak of one thing, the later holds.
  std::vector<Fact> calleeFacts; ///< For cells that would otherwise be unknown.
  llvm::BitVector changeable;    ///< Assembled cells that are unknown all the same.
  bool drives35 = false;

  /// The last fact about a register, a flag or a switch.
  const Fact* fact(Fact::Target target) const {
    for (auto candidate = facts.rbegin(); candidate != facts.rend(); ++candidate)
      if (candidate->target == target)
        return &*candidate;
    return nullptr;
  }
};

} // namespace nibproof::spec
