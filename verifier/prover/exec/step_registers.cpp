#include "support/hex.h"
#include "verifier/prover/exec/executor.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

namespace {

/// In the order of a Status variable's sources.
constexpr std::array<std::pair<Reg, uint8_t>, 6> kFlags = {{{Reg::N, flag::kN},
                                                            {Reg::V, flag::kV},
                                                            {Reg::D, flag::kD},
                                                            {Reg::I, flag::kI},
                                                            {Reg::Z, flag::kZ},
                                                            {Reg::C, flag::kC}}};

} // namespace

Value Executor::status() {
  std::array<Source, kFlags.size()> bits;
  ByteSet all = ByteSet::of(flag::kPushed);
  VarId var = 0;
  bool several = false;
  for (unsigned i = 0; i < kFlags.size(); ++i) {
    const auto [reg, bit] = kFlags[i];
    const Value value = reg == Reg::Z ? apply(Fn::ZeroFlag, state_[reg]) : mask(state_[reg], bit);
    bits[i] = values_.source(state_.path, value);
    several |= var != 0 && value.var != 0 && value.var != var;
    var = std::max(var, value.var);
    ByteSet with;
    for (uint8_t own : domain_.possible(state_, value))
      for (uint8_t others : all)
        with.insert(others | own);
    all = with;
  }
  if (several)
    return values_.create(
        {.kind = Variable::Kind::Status, .address = at_, .mask = values_.maskOf(state_[Reg::I])}, all, bits);
  Value result = Value::of(flag::kPushed);
  for (const Source& bit : bits)
    result = apply(Fn::Or, result, bit.value);
  return result;
}

void Executor::setStatus(Value status) {
  const bool packed =
      status.code == Value::kIdentity && values_.variable(status.var).kind == Variable::Kind::Status;
  for (unsigned i = 0; i < kFlags.size(); ++i) {
    const Value value = packed ? values_.sources(status.var)[i].value : status;
    if (kFlags[i].first == Reg::Z)
      setZero(value);
    else
      state_[kFlags[i].first] = mask(value, kFlags[i].second);
  }
  if (const Value kept = values_.maskOf(status); kept.isSet())
    state_[Reg::I] = kept;
}

void Executor::changeStatus(uint8_t bits, bool set) {
  for (const auto& [reg, bit] : kFlags)
    if ((bits & bit) != 0)
      state_[reg] = Value::of(set == (reg != Reg::Z) ? bit : 0);
}

/// A DEX or DEY that a BNE leads straight back to is a delay, and all its turns but the last pass at once.
void Executor::skipDelay(Value& counter) {
  constexpr uint8_t kBne = 0xD0;
  constexpr uint8_t kBackThree = 0xFD;
  const uint16_t branch = next_;
  const auto claimed = [&](const CycleClaim& claim) {
    return claim.from == at_ || claim.to == at_ || claim.from == branch || claim.to == branch;
  };
  if (isIo(at_ + 3) || operandByte(0) != Value::of(kBne) || operandByte(1) != Value::of(kBackThree) ||
      llvm::any_of(domain_.problem.spec.claims, claimed) || domain_.problem.spec.exits.contains(branch) ||
      domain_.problem.hasFactAt(at_) || domain_.problem.hasFactAt(branch))
    return;
  counter = values_.fold(state_.path, counter);
  if (!counter.isConstant()) {
    counter = state_.watch.counting(world_.context) ? counter : Value::of(1);
    return;
  }
  const unsigned turn = opcode_->cycles + decode(cpu(), kBne).cycles + (at_ / 256 == (at_ + 3) / 256 ? 1 : 2);
  state_.watch.elapse(world_.context, static_cast<uint8_t>(counter.byte() - 1) * turn);
  counter = Value::of(1);
}

Stepped Executor::implied() {
  const Op op = opcode_->op;
  if (op == Op::DEX || op == Op::DEY)
    skipDelay(state_[op == Op::DEX ? Reg::X : Reg::Y]);
  Value needed = op == Op::TXS                    ? state_[Reg::X]
                 : op == Op::XCE                  ? mask(state_[Reg::C], flag::kC)
                 : op == Op::PLB                  ? stackByte(1)
                 : op == Op::REP || op == Op::SEP ? operandByte(0)
                                                  : Value::of(0);
  if (!settle(needed, "the value that this instruction needs"))
    return stalled();
  if (op == Op::XCE && needed.byte() == 0)
    return giveUp("enters native mode, whose register widths and cycle counts are not followed");
  if (op == Op::PLB && needed.byte() != 0)
    return giveUp("selects data bank " + hexByte(needed.byte()) + ", and only bank 0 is followed");

  pass(opcode_->cycles);
  const auto transfer = [&](Reg from, Reg to) { state_[to] = setResult(state_[from]); };
  const auto add = [&](Reg reg, uint8_t amount) {
    state_[reg] = setResult(apply(Fn::Add, state_[reg], Value::of(amount)));
  };
  // clang-format off
  switch (op) {
  case Op::CLC: changeStatus(flag::kC, false); break;
  case Op::SEC: changeStatus(flag::kC, true); break;
  case Op::CLD: changeStatus(flag::kD, false); break;
  case Op::SED: changeStatus(flag::kD, true); break;
  case Op::CLI: changeStatus(flag::kI, false); break;
  case Op::SEI: changeStatus(flag::kI, true); break;
  case Op::CLV: changeStatus(flag::kV, false); break;
  case Op::REP: case Op::SEP: changeStatus(needed.byte(), op == Op::SEP); break;
  case Op::INX: add(Reg::X, 1); break;
  case Op::INY: add(Reg::Y, 1); break;
  case Op::DEX: add(Reg::X, 0xFF); break;
  case Op::DEY: add(Reg::Y, 0xFF); break;
  case Op::TAX: transfer(Reg::A, Reg::X); break;
  case Op::TAY: transfer(Reg::A, Reg::Y); break;
  case Op::TXA: transfer(Reg::X, Reg::A); break;
  case Op::TYA: transfer(Reg::Y, Reg::A); break;
  case Op::TXY: transfer(Reg::X, Reg::Y); break;
  case Op::TYX: transfer(Reg::Y, Reg::X); break;
  case Op::XBA: std::swap(state_[Reg::A], state_[Reg::B]); setResult(state_[Reg::A]); break;
  case Op::TSX: domain_.assumeUnlessStated(Default::StackLevel, Fact::Target::S); state_[Reg::X] = setResult(Value::of(state_.s)); break;
  case Op::TXS: domain_.assumeUnlessStated(Default::StackLevel, Fact::Target::S); state_.s = needed.byte(); break;
  case Op::PHA: push(state_[Reg::A]); break;
  case Op::PHX: push(state_[Reg::X]); break;
  case Op::PHY: push(state_[Reg::Y]); break;
  case Op::PHP: push(status()); break;
  case Op::PHB: case Op::PHK: push(Value::of(0)); break;
  case Op::PEA: push(operandByte(1)); push(operandByte(0)); break;
  case Op::PLA: state_[Reg::A] = setResult(pull()); break;
  case Op::PLX: state_[Reg::X] = setResult(pull()); break;
  case Op::PLY: state_[Reg::Y] = setResult(pull()); break;
  case Op::PLB: setResult(pull()); break;
  case Op::PLP: setStatus(pull()); break;
  case Op::NOP: case Op::WDM: case Op::XCE: break;
  default: return giveUp(std::string(mnemonic(op)) + " is not followed");
  }
  // clang-format on
  return Stepped::Next;
}

} // namespace nibproof::prover
