// The part of DataAccess that follows a value from beyond the end of a table of nibbles to the controller.
#include "verifier/prover/exec/data_access.h"

namespace nibproof::prover {

using namespace rules;

namespace {

/// The table that an indexed read means, if it is one of readable nibbles. A binary's ends where they do.
DataTable nibbleTableOf(const AddressMap& map, uint16_t at) {
  constexpr unsigned kShortestUnlabelled = 16;
  constexpr unsigned kBadShare = 8;
  DataTable table = map.tableOf(at);
  const auto readable = [&](uint16_t cell) {
    return map.holds(cell) && !kUnreadable.contains(map.byte(cell));
  };
  if (map.statement(table.first) == nullptr) {
    while (table.length < 256 && readable(table.first + table.length))
      ++table.length;
    return table.length >= kShortestUnlabelled ? table : DataTable();
  }
  unsigned bad = 0;
  for (unsigned offset = 0; offset < table.length; ++offset)
    bad += readable(table.first + offset) ? 0 : 1;
  return bad * kBadShare <= table.length ? table : DataTable();
}

} // namespace

void DataAccess::noteOverrun(Value read) {
  Values& values = domain_.values;
  const VarId var = address_.soleVariable();
  // A counter that the prover itself has blurred runs past every table.
  if (var == 0 || read.isConstant() || !address_.low.isConstant() || !address_.high.isConstant() ||
      opcode_.mode == Mode::IndirectY || (values.variable(var).fromMerge && !values.variable(var).foreign))
    return;
  const auto [known, isNew] = world_.record.nibbleTables.try_emplace(state_.pc);
  const DataTable& table = known->second =
      isNew ? nibbleTableOf(domain_.problem.map, state_.pc) : known->second;
  if (table.length == 0)
    return;
  ByteSet beyond;
  for (uint8_t x : values.domain(state_.path, var))
    if (static_cast<uint16_t>(address_.at(values, x) - table.first) >= table.length)
      beyond.insert(x);
  if (!beyond.empty())
    world_.record.overruns[read.var] = {table.first, var, beyond};
}

void DataAccess::checkOverrun(Value stored) {
  const auto found = world_.record.overruns.find(stored.var);
  if (found == world_.record.overruns.end())
    return;
  const Record::Overrun& overrun = found->second;
  const ByteSet indexes = overrun.beyond & domain_.values.domain(state_.path, overrun.index);
  ByteSet values =
      indexes.empty() || overrun.index == stored.var ? ByteSet() : domain_.possible(state_, stored);
  for (uint8_t x : overrun.index == stored.var ? indexes : ByteSet())
    values.insert(domain_.values.at(stored, x));
  if (const ByteSet bad = values & kUnreadable; !bad.empty())
    storeFromBeyond(world_.context, bad, domain_.problem.map.name(overrun.table));
}

} // namespace nibproof::prover
