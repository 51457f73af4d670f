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

Stepped step(World& world, State& state, std::optional<bool> crosses, std::optional<Fork>& fork) {
  return Executor(world, state, crosses, fork).run();
}

Stepped Executor::giveUp(std::string reason, std::string help) {
  world_.giveUp(state_, std::move(reason), {}, std::move(help));
  return Stepped::Ended;
}

bool Executor::settle(Value& value, const char* what, unsigned most) {
  value = values_.fold(state_.path, value);
  if (value.isConstant())
    return true;
  if (domain_.possible(state_, value).count() <= most)
    fork_ = forkOn(world_, state_, value);
  else
    world_.giveUp(state_, std::string(what) + " is unknown", value);
  return false;
}

Stepped Executor::run() {
  domain_.effort.spend(price::kInstruction);
  world_.context.at = at_;
  const Stepped outcome = checkWriting(dispatch());
  if (outcome == Stepped::Forked) {
    if (fork_->kind >= Fork::Kind::Crossing || !isFresh(fork_->var))
      return outcome;
    world_.giveUp(state_, "the address that this uses depends on several unknown values",
                  Value::variable(fork_->var));
    return Stepped::Ended;
  }
  world_.record.executed.set(at_);
  state_.stillRunning = false;
  // Asked here, so that the finding stands at the instruction that goes there.
  if (!world_.settle(state_) || (outcome != Stepped::Ended && !mayEnter(next_)))
    return Stepped::Ended;
  state_.pc = next_;
  return outcome;
}

Stepped Executor::endPath() {
  state_.watch.leave(world_.context);
  world_.noteLeftovers(state_);
  return Stepped::Ended;
}

Stepped Executor::dispatch() {
  if (domain_.problem.spec.exits.contains(at_)) {
    world_.record.exited = true;
    domain_.assumptions.use("the routine ends at " + domain_.problem.map.name(at_));
    begin();
    return endPath();
  }
  if (isIo(at_) || !isLoaded(at_))
    return mayEnter(at_) ? monitor(*findMonitorRoutine(at_)) : Stepped::Ended;
  Value code = domain_.inputs.hold(state_, at_);
  // A few opcodes are a switch that the program sets. More are a store that the prover has lost track of.
  constexpr unsigned kMostOpcodes = 8;
  if (!settle(code, "the opcode here", kMostOpcodes))
    return stalled();
  opcode_ = &decode(cpu(), code.byte());
  next_ = at_ + opcode_->size;
  if (const AddressMap& map = domain_.problem.map;
      opcode_->op == Op::Invalid && map.holds(at_) && map.byte(at_) != code.byte()) {
    world_.giveUp(state_, "a store may have changed this instruction's opcode to " + hexByte(code.byte()),
                  domain_.inputs.hold(state_, at_));
    return Stepped::Ended;
  }
  if (opcode_->op == Op::Invalid)
    return giveUp("opcode " + hexByte(code.byte()) + " is not a documented " + std::string(cpuName(cpu())) +
                      " instruction",
                  cpu() == Cpu::W65816 ? "" : "for code that needs a later processor, name it with --cpu");
  if (isIo(next_))
    return giveUp("the processor's own fetches reach the I/O page here");

  switch (opcode_->op) {
  case Op::JMP:
  case Op::JSR:
  case Op::BRL:
    return jump();
  case Op::RTS:
  case Op::RTI:
    return leave(opcode_->cycles);
  case Op::REP:
  case Op::SEP:
  case Op::PEA:
  case Op::WDM:
    return implied();
  default:
    if (opcode_->mode == Mode::Relative)
      return branch();
    return opcode_->mode == Mode::Implied ? implied() : withData();
  }
}

Stepped Executor::branch() {
  Value condition = Value::of(1); // Not zero if the flag is set.
  bool onSet = true;
  switch (opcode_->op) {
  case Op::BPL:
    onSet = false;
    [[fallthrough]];
  case Op::BMI:
    condition = mask(state_[Reg::N], flag::kN);
    values_.noteLimit(state_[Reg::N], 0x80);
    break;
  case Op::BVC:
    onSet = false;
    [[fallthrough]];
  case Op::BVS:
    condition = mask(state_[Reg::V], flag::kV);
    break;
  case Op::BCC:
    onSet = false;
    [[fallthrough]];
  case Op::BCS:
    condition = mask(state_[Reg::C], flag::kC);
    break;
  case Op::BNE:
    onSet = false;
    [[fallthrough]];
  case Op::BEQ:
    condition = apply(Fn::ZeroFlag, state_[Reg::Z]);
    break;
  default:
    break;
  }
  // Bit 7 of the read may come through an OR or the like with another unknown. It is a poll all the same.
  if (const Value read = state_[Reg::Read];
      state_.watch.awaitsTest() && condition.var != read.var && values_.derivesFrom(condition, read.var)) {
    const bool bySign = (opcode_->op == Op::BPL || opcode_->op == Op::BMI) &&
                        values_.variable(condition.var).fn != Fn::CompareFlags;
    world_.context.seen.untestedReads |= !bySign;
    if (const Value whole = mask(read, flag::kN); bySign && !whole.isConstant())
      condition = whole;
  }
  if (!settle(condition, "the flag")) {
    fork_->kind = Fork::Kind::Branch;
    return Stepped::Forked;
  }
  unsigned cycles = opcode_->cycles;
  if ((condition.byte() != 0) == onSet) {
    Value offset = operandByte(0);
    if (!settle(offset, "this branch's offset"))
      return stalled();
    const uint16_t target = next_ + static_cast<int8_t>(offset.byte());
    cycles += target / 256 == next_ / 256 ? 1 : 2;
    next_ = target;
  }
  pass(cycles);
  return Stepped::Next;
}

Stepped Executor::jump() {
  constexpr const char* kWhat = "where this jumps to";
  const Problem& problem = domain_.problem;
  if (problem.spec.returns.contains(at_)) {
    const bool named =
        opcode_->mode == Mode::Absolute && domain_.inputs.fixed(at_ + 1) && domain_.inputs.fixed(at_ + 2);
    const auto target = named ? std::optional(problem.map.instruction(at_).operand) : std::nullopt;
    if (const std::optional<CallSummary> summary = declaredSummary(problem, at_, target))
      return callOut(*summary);
  }
  Value low = operandByte(0);
  Value high = operandByte(1);
  if (!settle(low, kWhat) || !settle(high, kWhat))
    return stalled();
  if (opcode_->mode == Mode::Indirect || opcode_->mode == Mode::AbsoluteIndirectX) {
    Value index = opcode_->mode == Mode::Indirect ? Value::of(0) : state_[Reg::X];
    if (!settle(index, kWhat, 128))
      return stalled();
    const uint16_t vector = (high.byte() << 8 | low.byte()) + index.byte();
    // The NMOS part does not carry into the vector's page.
    const uint16_t second = cpu() == Cpu::Nmos6502 ? (vector & 0xFF00) | ((vector + 1) & 0xFF) : vector + 1;
    if (isIo(vector) || isIo(second))
      return giveUp("jumps through the I/O page");
    low = domain_.inputs.hold(state_, vector);
    high = domain_.inputs.hold(state_, second);
    if (!settle(low, kWhat) || !settle(high, kWhat))
      return stalled();
  } else if (opcode_->mode != Mode::Absolute && opcode_->op != Op::BRL) {
    return giveUp("long jumps are not followed");
  }

  const uint16_t target = (high.byte() << 8 | low.byte()) + (opcode_->op == Op::BRL ? next_ : 0);
  std::optional<CallSummary> summary =
      opcode_->op == Op::JSR || !isLoaded(target) ? declaredSummary(problem, at_, target) : std::nullopt;
  if (!summary && !isLoaded(target) && !isIo(target) && findMonitorRoutine(target) == nullptr &&
      !problem.spec.exits.contains(target) && !state_.watch.inWriteMode())
    summary = outsideSummary(problem, at_, target);
  if (summary)
    return callOut(*summary);
  if (const std::optional<Stepped> passed = opcode_->op == Op::JSR ? passDelay(target) : std::nullopt)
    return *passed;
  checkAssumed(target);
  // An entry is proved from what may be in memory when it is called, by the program too.
  if (target != problem.entry &&
      llvm::any_of(problem.spec.entries, [&](const Entry& entry) { return entry.address == target; }))
    world_.noteVariables(state_);
  pass(opcode_->cycles);
  const uint16_t last = next_ - 1;
  next_ = target;
  if (opcode_->op != Op::JSR)
    return Stepped::Jumped;
  push(Value::of(last >> 8));
  push(Value::of(last));
  return Stepped::Called;
}

Stepped Executor::leave(unsigned cycles) {
  constexpr const char* kWhat = "where this returns to";
  const bool interrupt = opcode_ != nullptr && opcode_->op == Op::RTI;
  const auto callers = [&](unsigned depth) {
    const uint16_t address = kStackPage + static_cast<uint8_t>(state_.s + depth);
    const Value written = state_.memory.get(address);
    return !written.isSet() || (!written.isConstant() && written == domain_.inputs.cell(address, 0));
  };
  const uint8_t dropped = state_.s - domain_.inputs.entryStack();
  if (!interrupt && dropped <= kMostDroppedBytes && callers(1) && callers(2)) {
    if (dropped % 2 != 0)
      return giveUp("the stack is out of balance here, so where this returns to is unknown");
    pass(cycles);
    return endPath();
  }

  // The return address may have been pulled, to reach what lay under it, and pushed back.
  const auto onEntry = [&](unsigned depth) {
    return domain_.inputs.cell(kStackPage + static_cast<uint8_t>(domain_.inputs.entryStack() + depth), 0);
  };
  if (!interrupt && !stackByte(1).isConstant() && stackByte(1) == onEntry(1) && stackByte(2) == onEntry(2)) {
    pass(cycles);
    return endPath();
  }

  const auto moved = [&](Value byte) {
    return values_.variable(byte.var).fromCaller && values_.foreign(byte);
  };
  if (!interrupt && dropped == 0 && moved(stackByte(1)) && moved(stackByte(2))) {
    domain_.assumptions.use("the return address, moved past inline arguments, leads back to the caller");
    pass(cycles);
    return endPath();
  }

  const unsigned skip = interrupt ? 1 : 0;
  Value low = stackByte(skip + 1);
  Value high = stackByte(skip + 2);
  if (!settle(low, kWhat) || !settle(high, kWhat))
    return stalled();
  const uint16_t address = high.byte() << 8 | low.byte();
  if (isIo(address))
    return giveUp("returns into the I/O page");
  pass(cycles);
  if (interrupt)
    setStatus(stackByte(1));
  state_.s += skip + 2;
  next_ = address + 1 - skip;
  return Stepped::Returned;
}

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
    for (uint8_t others : all)
      for (uint8_t own : domain_.possible(state_, value))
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
      llvm::any_of(domain_.problem.spec.claims, claimed) || domain_.problem.spec.exits.contains(branch))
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
