#include "asm/core/conditions.h"

namespace nibproof::assembler {

void Conditions::begin(bool holds) {
  if (!context_.syntax.conditionalsNest)
    open_.clear();
  else if (!open_.empty())
    context_.dependsOnDialect(context_.line->op.begin(),
                              "conditions nest, but in EDASM the first FIN ends them all");
  open_.push_back({skipping_, context_.locationOf(context_.line->op.begin())});
  skipping_ = skipping_ || !holds;
}

void Conditions::invert() {
  if (open_.empty())
    begin(true);
  skipping_ = open_.back().outerSkipping || !skipping_;
}

void Conditions::end() {
  if (open_.empty())
    return;
  skipping_ = open_.back().outerSkipping;
  open_.pop_back();
}

void Conditions::finish() const {
  if (skipping_)
    context_.report.add(
        context_.report.makeAt(Diagnostic::Level::Warning, open_.back().loc,
                               "this condition is never closed, so the rest of the source is skipped"));
}

} // namespace nibproof::assembler
