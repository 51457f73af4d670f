#include "verifier/spec/leftovers.h"

namespace nibproof::spec {

void Leftovers::add(uint16_t cell, bool assembled, uint16_t writer, const Leftover& left) {
  Cell& all = table_[cell];
  all.assembled = assembled;
  all.total.add(left);
  all.byWriter[writer].add(left);
  cells_.set(cell);
}

void Leftovers::keep(const Leftovers& before,
                     llvm::function_ref<void(uint16_t, Leftover&, const Leftover&)> grow) {
  cells_ |= before.cells_;
  for (const auto& [cell, old] : before.table_) {
    Cell& all = table_[cell];
    all.assembled = old.assembled;
    all.total.add(old.total);
    grow(cell, all.total, old.total);
    for (const auto& [writer, left] : old.byWriter) {
      all.byWriter[writer].add(left);
      grow(cell, all.byWriter[writer], left);
    }
  }
}

std::optional<Leftover> Leftovers::find(uint16_t cell, uint16_t finder) const {
  if (!cells_[cell])
    return std::nullopt;
  const Cell& all = table_.at(cell);
  Leftover left = all.assembled ? all.total : Leftover();
  left.byOthers = all.byWriter.size() > all.byWriter.count(finder);
  if (all.assembled)
    return left;
  for (const auto& [writer, more] : all.byWriter)
    if (writer != finder)
      left.add(more);
  return left.byOthers ? std::optional(left) : std::nullopt;
}

} // namespace nibproof::spec
