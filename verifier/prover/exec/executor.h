// The parts of one instruction's execution:
//
//   step.cpp            fetching, branches, jumps and returns
//   step_registers.cpp  instructions that stay within the registers and the stack
//   step_data.cpp       those that reach memory
//   step_call.cpp       code that is not followed
//   step_delay.cpp      the program's own delay routines
//   step_monitor.cpp    the modelled ROM routines
//   step_check.cpp      what must hold during a burst and at a call, and the facts that hold at a place
//   step_ensures.cpp    what must hold on return
//
// Each instruction first settles whatever may fork, then calls begin() and only then changes the state.
#pragma once

#include "verifier/model/monitor.h"
#include "verifier/prover/exec/data_access.h"
#include "verifier/prover/exec/step.h"
#include "verifier/spec/call_summary.h"

namespace nibproof::prover {

class Executor {
public:
  Executor(World& world, State& state, std::optional<bool> crosses, std::optional<Fork>& fork)
      : world_(world), domain_(world.domain), values_(world.domain.values), state_(state), crosses_(crosses),
        fork_(fork) {}

  Stepped run();

private:
  /// The most values that a jump target, opcode or stack pointer may have and still be followed.
  static constexpr unsigned kMostTargets = 64;

  Stepped dispatch();
  Stepped endPath(bool returns = true);
  Stepped exit();
  Stepped implied();
  void skipDelay(Value& counter);
  Stepped branch();
  Stepped jump();
  Stepped leave(unsigned cycles);
  Stepped withData();
  Stepped monitor(const MonitorRoutine& routine);
  std::optional<Stepped> passDelay(uint16_t target);
  Stepped callOut(const spec::CallSummary& summary);
  void forgetAfter(const spec::CallSummary& summary);
  void forgetNamedBy(Value low, Value high, uint32_t offset, uint32_t count);
  bool forgetAfterMli();
  bool forgetAfterRwts();
  void forgetAllButCode(const spec::Returns& effect);
  void forgetAfterHook();
  void forgetScreen(uint16_t lastVariable);
  Stepped checkWriting(Stepped outcome);
  void checkAssumed(uint16_t callee);
  ByteSet speeds(rules::CardId card);
  Value subject(const RegisterFile& registers, Fact::Target target);
  Stepped dispatchAndDescribe();
  void checkEnsured();
  bool keepsPromise(size_t index, Value value, Value before);
  bool takePlacedFacts();
  bool impose(const Fact& fact, Value& value);
  bool settleTarget(Value& low, Value& high, unsigned offset, const char* what);
  bool isLoaded(uint16_t address) const {
    return domain_.inputs.known(address) || state_.memory.get(address).isSet();
  }
  /// Whether there is code or a model to follow at the address. If not, gives the path up.
  bool mayEnter(uint16_t address);

  std::optional<Address> dataAddress();
  std::optional<Address> pointer(Value cell, Value offset, Value index);
  bool readsAnywhere(Value cell);
  void combine(Value data);
  Value modify(Value data, Value carry);
  void arithmetic(Value data, Value carry, bool decimal);

  Value apply(Fn fn, Value a, Value b = Value::of(0), Value carry = Value::of(0)) {
    return values_.apply(state_.path, at_, fn, a, b, carry);
  }
  Value mask(Value value, uint8_t bits) { return apply(Fn::And, value, Value::of(bits)); }
  Value operandByte(unsigned index) { return domain_.inputs.hold(state_, at_ + 1 + index); }
  /// Makes `value` a constant, or asks for a fork, or gives up because `what` is unknown.
  bool settle(Value& value, const char* what, unsigned most = kMostTargets);
  /// Whether this instruction made the variable, and so would make another if it ran again after a fork.
  bool isFresh(VarId var) const {
    const Variable& variable = values_.variable(var);
    return var >= firstFresh_ && variable.kind != Variable::Kind::Input &&
           !(variable.kind == Variable::Kind::Blurred && state_.memory.get(variable.address).var == var);
  }
  Stepped stalled() const { return fork_ ? Stepped::Forked : Stepped::Ended; }
  Stepped giveUp(std::string reason, std::string help = {});

  void begin() { state_.watch.arrive(world_.context); }
  void pass(unsigned cycles) {
    begin();
    state_.watch.elapse(world_.context, cycles);
  }
  Value setResult(Value value) { return state_[Reg::N] = state_[Reg::Z] = value; }
  void setZero(Value flags) { state_[Reg::Z] = apply(Fn::Eor, mask(flags, flag::kZ), Value::of(flag::kZ)); }
  Value status();
  void setStatus(Value status);
  void changeStatus(uint8_t bits, bool set);
  void push(Value value) {
    keep(value);
    state_.memory.set(kStackPage + state_.s--, value);
  }
  /// The value is put away, and with it maybe the last nibble read.
  void keep(Value value) {
    if (!value.isConstant() && state_.watch.watchesRead() &&
        values_.derivesFrom(value, state_[Reg::Read].var))
      state_.watch.kept();
  }
  Value stackByte(unsigned depth) {
    return domain_.inputs.hold(state_, kStackPage + static_cast<uint8_t>(state_.s + depth));
  }
  Value pull() {
    ++state_.s;
    return stackByte(0);
  }
  Cpu cpu() const { return domain_.problem.map.cpu(); }

  World& world_;
  Domain& domain_;
  Values& values_;
  State& state_;
  std::optional<bool> crosses_;
  std::optional<Fork>& fork_;
  uint16_t at_ = state_.pc;
  uint16_t next_ = 0;
  /// The routine has returned, and has promises to keep once this instruction has had all its effects.
  bool returned_ = false;
  VarId firstFresh_ = values_.variableCount();
  const Opcode* opcode_ = nullptr;
};

} // namespace nibproof::prover
