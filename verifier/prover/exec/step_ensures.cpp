#include "verifier/prover/exec/executor.h"

namespace nibproof::prover {

using namespace rules;
using namespace spec;

/// A register as it is, or a flag as 0 or 1.
Value Executor::subject(const RegisterFile& registers, Fact::Target target) {
  const auto of = [&](Reg reg) { return registers[static_cast<unsigned>(reg)]; };
  const auto bit = [&](Value value) { return apply(Fn::TopBit, apply(Fn::Add, value, Value::of(0x7F))); };
  const auto masked = [&](Reg reg, uint8_t bits) { return bit(mask(of(reg), bits)); };
  // clang-format off
  switch (target) {
  case Fact::Target::C: return mask(of(Reg::C), flag::kC);
  case Fact::Target::Z: return bit(apply(Fn::ZeroFlag, of(Reg::Z)));
  case Fact::Target::I: return masked(Reg::I, flag::kI);
  case Fact::Target::D: return masked(Reg::D, flag::kD);
  case Fact::Target::V: return masked(Reg::V, flag::kV);
  case Fact::Target::N: return bit(apply(Fn::TopBit, of(Reg::N)));
  default: return of(static_cast<Reg>(target));
  }
  // clang-format on
}

/// Gives false if the value may break the promise. `before` is what was there on entry.
bool Executor::keepsPromise(size_t index, Value value, Value before) {
  const Promise& promise = domain_.problem.ensures[index];
  value = values_.fold(state_.path, value);
  // The variable that decides what is wanted, and its values for which that may be missed.
  const VarId var = promise.kept            ? (before.isConstant() ? value.var : before.var)
                    : promise.fact.slotTerm ? domain_.inputs.slot()
                                            : value.var;
  const ByteSet& all = domain_.possible(state_, value);
  ByteSet wrong;
  ByteSet breaking;
  for (uint8_t x : values_.domain(state_.path, var)) {
    const ByteSet wanted =
        promise.kept ? ByteSet::of(values_.at(before, x)) : promise.fact.allowed(Inputs::slotIn(x));
    if (const ByteSet missed = (value.var == var ? ByteSet::of(values_.at(value, x)) : all) & ~wanted;
        !missed.empty()) {
      breaking.insert(x);
      wrong = wrong | missed;
    }
  }
  if (breaking.empty())
    return true;
  State failing = state_;
  if (var != 0)
    domain_.narrow(failing, var, breaking);
  if (!value.isConstant() && value.var != var) {
    // Two unknowns: the witness takes the last value of one, and anything else for the other.
    const uint8_t x = breaking.max();
    const ByteSet others =
        ~(promise.kept ? ByteSet::of(values_.at(before, x)) : promise.fact.allowed(Inputs::slotIn(x)));
    if (var != 0)
      domain_.narrow(failing, var, ByteSet::of(x));
    domain_.narrow(failing, value.var,
                   values_.preimage(value, values_.domain(state_.path, value.var), others));
  }
  breakPromise(world_.context, index, wrong.min());
  world_.settle(failing, value);
  return false;
}

void Executor::checkEnsured() {
  const std::vector<Promise>& promises = domain_.problem.ensures;
  for (size_t index = 0; index < promises.size(); ++index) {
    const Fact& fact = promises[index].fact;
    world_.context.seen.promises.insert(fact.text);
    if (fact.target == Fact::Target::Memory) {
      domain_.effort.spend(price::kChange, fact.last - fact.first);
      for (uint32_t cell = fact.first;
           cell <= fact.last &&
           keepsPromise(index, load(domain_, state_, cell),
                        promises[index].kept ? domain_.inputs.cell(cell, 0) : Value::of(0));)
        ++cell;
    } else if (isSwitch(fact.target)) {
      state_.watch.checkEnsured(world_.context, index, kOwnCard);
      world_.settle(state_);
    } else {
      keepsPromise(index, subject(state_.registers, fact.target),
                   promises[index].kept ? subject(world_.onEntry, fact.target) : Value::of(0));
    }
  }
}

} // namespace nibproof::prover
