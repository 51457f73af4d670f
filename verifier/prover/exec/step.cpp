#include "support/hex.h"
#include "verifier/prover/exec/executor.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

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

/// As settle(), for an address that `offset` is added to. A command number that runs past the end of a table
/// of addresses gives some that are no code. Nobody passes such a number, so a fact is asked for and none of
/// them is followed.
bool Executor::settleTarget(Value& low, Value& high, unsigned offset, const char* what) {
  const VarId var = Address{low, high}.soleVariable();
  const auto found = world_.record.tableReads.find(var);
  if (found == world_.record.tableReads.end())
    return settle(low, what) && settle(high, what);
  const AddressMap& map = domain_.problem.map;
  const Record::TableRead read = found->second;
  const DataTable table = map.tableOf(read.at);
  const int end = table.length != 0 ? table.first + table.length - map.instruction(read.at).operand : 0;
  int firstWild = 256;
  for (uint8_t x : values_.domain(state_.path, var)) {
    const uint16_t target = Address{low, high}.at(values_, x) + offset;
    const Statement* line = map.statement(target);
    const bool isCode = line != nullptr
                            ? line->kind == Statement::Kind::Instruction && line->address == target
                            : isLoaded(target) || target >= kRomStart || findService(target) != nullptr;
    if (!isCode && values_.at(read.index, x) >= end)
      firstWild = std::min<int>(firstWild, values_.at(read.index, x));
  }
  if (firstWild == 256)
    return settle(low, what) && settle(high, what);
  const int beyond = table.length != 0 ? end : firstWild;
  fork_ = forkBy(world_, state_, var, [&](uint8_t x) { return values_.at(read.index, x) >= beyond ? 1 : 0; });
  if (fork_->parts.size() > 1 && beyond > 0) {
    world_.record.jumpIndexes[read.at] = ByteSet::range(0, beyond - 1);
    return false;
  }
  fork_.reset();
  world_.askForFact(state_, std::string(what) + " may be read from past the end of " + map.name(table.first),
                    Value::variable(var));
  return false;
}

Stepped Executor::run() {
  domain_.effort.spend(price::kInstruction);
  world_.context.at = at_;
  const bool ends = domain_.problem.endsAt(at_, state_.watch.inWriteMode());
  if (world_.context.family == Family::Pace && world_.context.isIIgs()) {
    const CardId card = state_.watch.cardInWriteMode();
    world_.context.fast = card != kNoCard && !speeds(card).contains(0);
    if (world_.context.fast)
      domain_.assumptions.use("at 2.8 MHz, only the cycles in the I/O page are slow ones");
  }
  const Stepped outcome = checkWriting(ends                                  ? exit()
                                       : domain_.problem.spec.describesLines ? dispatchAndDescribe()
                                                                             : dispatch());
  if (returned_ && world_.settle(state_))
    checkEnsured();
  if (outcome == Stepped::Forked) {
    if (fork_->kind >= Fork::Kind::Crossing || !isFresh(fork_->var))
      return outcome;
    world_.giveUp(state_, "the address that this uses depends on several unknown values",
                  Value::variable(fork_->var));
    return Stepped::Ended;
  }
  if (!ends || domain_.problem.prelude.empty())
    world_.record.executed.set(at_);
  state_.stillRunning = false;
  // Asked here, so that the finding stands at the instruction that goes there.
  if (!world_.settle(state_) || (outcome != Stepped::Ended && !mayEnter(next_)))
    return Stepped::Ended;
  state_.pc = next_;
  return outcome;
}

Stepped Executor::endPath(bool returns) {
  returned_ = returns && !domain_.problem.ensures.empty() && world_.context.judges(Family::Writes);
  state_.watch.leave(world_.context);
  world_.record.ends = true;
  world_.record.endsMidCount |= state_.watch.timing();
  world_.noteLeftovers(state_);
  return Stepped::Ended;
}

Stepped Executor::exit() {
  world_.record.exited = true;
  if (domain_.problem.spec.exits.contains(at_))
    domain_.assumptions.use("the routine ends at " + domain_.problem.map.name(at_));
  begin();
  return endPath();
}

Stepped Executor::dispatch() {
  if (domain_.problem.watchedAt == at_)
    world_.record.calls[at_].push_back(state_);
  if (!domain_.problem.placedFacts.empty() && !takePlacedFacts())
    return Stepped::Ended;
  if (isIo(at_) || !isLoaded(at_))
    return mayEnter(at_) ? monitor(*findMonitorRoutine(at_)) : Stepped::Ended;
  Value code = domain_.inputs.hold(state_, at_);
  // A few opcodes are a switch that the program sets. More are a store that the prover has lost track of.
  constexpr unsigned kMostOpcodes = 8;
  if (code = values_.fold(state_.path, code); !code.isConstant() && domain_.sprayed[at_]) {
    world_.context.derail(Rule::Unfollowed, "a store with an unknown index may have changed this instruction")
        .runawayPointer = true;
    world_.settle(state_, code);
    return Stepped::Ended;
  }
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
  if (opcode_->mode == Mode::Absolute ? !settleTarget(low, high, 0, kWhat)
                                      : !settle(low, kWhat) || !settle(high, kWhat))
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
    if (!settleTarget(low, high, 0, kWhat))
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
    return values_.variable(byte.var).fromCaller &&
           values_.set(values_.variable(byte.var).domain).count() > kMostTargets;
  };
  if (!interrupt && dropped == 0 && moved(stackByte(1)) && moved(stackByte(2))) {
    domain_.assumptions.use("the return address, moved past inline arguments, leads back to the caller");
    pass(cycles);
    return endPath();
  }

  const unsigned skip = interrupt ? 1 : 0;
  Value low = stackByte(skip + 1);
  Value high = stackByte(skip + 2);
  if (!settleTarget(low, high, 1 - skip, kWhat))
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

} // namespace nibproof::prover
