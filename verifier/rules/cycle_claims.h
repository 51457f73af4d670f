// cycles: a `;@ cycles` claim counts from the first arrival at its start to the next arrival at its end.
#pragma once

#include "verifier/rules/event.h"

namespace nibproof::rules {

class CycleClaims {
public:
  void elapse(const RuleContext& context, uint32_t cycles);
  /// The instruction at `context.at` is about to start.
  void arrive(RuleContext& context);

  bool open() const { return !open_.empty(); }
  /// Whether the instruction at `context.at` will be counted, whether or not it has arrived yet.
  bool counting(const RuleContext& context) const {
    return open() || std::any_of(context.problem.spec.claims.begin(), context.problem.spec.claims.end(),
                                 [&](const spec::CycleClaim& claim) { return claim.from == context.at; });
  }
  bool operator==(const CycleClaims&) const = default;

private:
  struct Open {
    unsigned claim = 0;
    uint32_t cycles = 0;
    bool operator==(const Open&) const = default;
  };
  std::vector<Open> open_;
};

} // namespace nibproof::rules
