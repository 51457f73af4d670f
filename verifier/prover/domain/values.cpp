#include "verifier/prover/domain/values.h"

#include <numeric>

namespace nibproof::prover {

using namespace rules;

namespace {

template <class T>
std::string_view bytesOf(const T& object) {
  return {reinterpret_cast<const char*>(&object), sizeof object};
}

std::pair<uint64_t, uint64_t> memoKey(Fn fn, uint32_t a, uint32_t b, uint32_t carry) {
  return {uint64_t{a} << 32 | b, uint64_t{carry} << 8 | static_cast<uint8_t>(fn)};
}

} // namespace

Values::Values(Effort& effort, Assumptions& assumptions)
    : effort_(effort), assumptions_(assumptions), sets_(1), variables_(1) {
  for (unsigned byte = 0; byte < 256; ++byte)
    sets_.push_back(ByteSet::of(byte));
  // A constant counts as a function of variable 0, which has one value.
  variables_[0].domain = singleton(0);
  Table identity;
  std::iota(identity.begin(), identity.end(), 0);
  internTable(identity);
  anything_ = blur(ByteSet::all(), true);
}

SetId Values::intern(const ByteSet& set) {
  if (const unsigned least = set.next(0); least < 256 && set.next(least + 1) == 256)
    return singleton(least);
  if (const auto found = setIds_.find(bytesOf(set)); found != setIds_.end())
    return found->second;
  effort_.spend(price::kSet);
  sets_.push_back(set);
  return setIds_[bytesOf(sets_.back())] = sets_.size() - 1;
}

uint32_t Values::internTable(const Table& table) {
  if (const auto found = tableIds_.find(bytesOf(table)); found != tableIds_.end())
    return found->second;
  effort_.spend(price::kTable);
  tables_.push_back(table);
  return tableIds_[bytesOf(tables_.back())] = Value::kIdentity + tables_.size() - 1;
}

Value Values::function(const Narrowings& path, VarId var, const Table& table) {
  if (var == 0)
    return Value::of(table[0]);
  effort_.spend(price::kSet);
  return fold(path, {var, internTable(table)});
}

Value Values::create(Variable variable, const ByteSet& domain, llvm::ArrayRef<Source> sources) {
  effort_.spend(price::kVariable);
  effort_.spend(price::kChange, sources.size());
  variable.domain = intern(domain);
  variable.fromMerge = variable.kind == Variable::Kind::Merged || variable.kind == Variable::Kind::Widened ||
                       variable.kind == Variable::Kind::Blurred;
  variable.firstSource = sources_.size();
  variable.sourceCount = sources.size();
  for (const Source& source : sources) {
    variable.fromEntryX |= variables_[source.value.var].fromEntryX;
    variable.fromDisk |= variables_[source.value.var].fromDisk;
    variable.fromMerge |= variables_[source.value.var].fromMerge;
    variable.fromCaller |= variables_[source.value.var].fromCaller;
    variable.fromCall |= variables_[source.value.var].fromCall;
    sources_.push_back(source);
  }
  variables_.push_back(variable);
  return Value::variable(variables_.size() - 1);
}

SetId Values::imageOf(const Narrowings& path, Value value) {
  if (value.isBlur())
    return (value.code - kFirstBlur) / 2;
  assumptions_.useAll(variables_[value.var].defaults);
  const SetId from = domainId(path, value.var);
  if (value.code == Value::kIdentity)
    return from;
  SetId& image = images_[{value.code, from}];
  if (image == 0) {
    effort_.spend(price::kSet);
    ByteSet result;
    for (uint8_t x : sets_[from])
      result.insert(at(value, x));
    image = intern(result);
  }
  return image;
}

void Values::noteLimit(Value value, uint8_t limit) {
  constexpr size_t kMostVisited = 8;
  llvm::SmallVector<VarId, kMostVisited> vars{value.var};
  for (size_t i = 0; i < vars.size() && i < kMostVisited; ++i) {
    const Variable::Kind kind = variables_[vars[i]].kind;
    if (kind == Variable::Kind::Widened)
      limits_[vars[i]].insert(limit);
    if (kind == Variable::Kind::Widened || kind == Variable::Kind::Merged)
      for (const Source& source : sources(vars[i]))
        if (!source.value.isConstant())
          vars.push_back(source.value.var);
  }
}

Value Values::maskOf(Value value) {
  if (value.isConstant() || value.isBlur())
    return {};
  const Variable& variable = variables_[value.var];
  if (variable.kind == Variable::Kind::Input && variable.target == Fact::Target::I)
    return apply({}, 0, Fn::And, value, Value::of(flag::kI));
  return value.code == Value::kIdentity ? variable.mask : Value();
}

bool Values::derivesFrom(Value value, VarId var) const {
  constexpr size_t kMostVisited = 16;
  llvm::SmallVector<VarId, kMostVisited> vars{value.var};
  for (size_t i = 0; i < vars.size() && i < kMostVisited && var != 0; ++i) {
    if (vars[i] == var)
      return true;
    if (vars[i] > var)
      for (const Source& source : sources(vars[i]).take_front(3))
        vars.push_back(source.when == var && variables_[vars[i]].kind != Variable::Kind::Merged
                           ? var
                           : source.value.var);
  }
  return false;
}

ByteSet Values::preimage(Value value, const ByteSet& domain, const ByteSet& wanted) const {
  if (value.code == Value::kIdentity)
    return domain & wanted;
  ByteSet result;
  for (uint8_t x : domain)
    if (wanted.contains(at(value, x)))
      result.insert(x);
  return result;
}

Value Values::applyToVariables(const Narrowings& path, uint16_t address, Fn fn, const Operands& operands) {
  const auto& [a, b, carry] = operands;
  const VarId var = std::max({a.var, b.var, carry.var});
  if (var == 0)
    return apply(path, address, fn, a, b, carry);
  for (const Value& operand : operands)
    if (operand.var != 0 && operand.var != var)
      return combine(path, address, fn, operands);

  uint32_t& code = composed_[memoKey(fn, a.code, b.code, carry.code)];
  if (code == 0) {
    effort_.spend(price::kEvaluation, 256);
    Table table;
    for (unsigned x = 0; x < 256; ++x)
      table[x] = evaluate(fn, at(a, x), at(b, x), at(carry, x));
    code = internTable(table);
  }
  return fold(path, {var, code});
}

Value Values::combine(const Narrowings& path, uint16_t address, Fn fn, const Operands& operands) {
  const SetId as = possibleId(path, operands[0]);
  const SetId bs = possibleId(path, operands[1]);
  const SetId carries = possibleId(path, operands[2]);
  SetId& result = combined_[memoKey(fn, as, bs, carries)];
  if (result == 0) {
    ByteSet all;
    for (uint8_t carry : sets_[carries])
      for (uint8_t a : sets_[as]) {
        if (all.full())
          break;
        effort_.spend(price::kEvaluation, sets_[bs].count());
        for (uint8_t b : sets_[bs])
          all.insert(evaluate(fn, a, b, carry));
      }
    result = intern(all);
  }
  const Variable variable{.kind = Variable::Kind::Computed,
                          .fn = fn,
                          .foreign =
                              whollyUnknown(path, operands[0]) || whollyUnknown(path, operands[1]) ||
                              (foreign(operands[0]) && (operands[1].isConstant() || foreign(operands[1]))),
                          .address = address};
  return fold(path,
              create(variable, sets_[result],
                     {source(path, operands[0]), source(path, operands[1]), source(path, operands[2])}));
}

} // namespace nibproof::prover
