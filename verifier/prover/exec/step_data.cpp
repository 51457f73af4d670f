#include "verifier/prover/exec/executor.h"

namespace nibproof::prover {

using namespace rules;

namespace {

Use useOf(const Opcode& opcode) {
  if (!Instruction{.opcode = opcode}.writesMemory())
    return Use::Read;
  const Op op = opcode.op;
  return op == Op::STA || op == Op::STX || op == Op::STY || op == Op::STZ ? Use::Write : Use::Modify;
}

/// The register that the instruction stores, or combines with its operand.
Reg registerOf(Op op) {
  if (op == Op::STX || op == Op::CPX || op == Op::LDX)
    return Reg::X;
  return op == Op::STY || op == Op::CPY || op == Op::LDY ? Reg::Y : Reg::A;
}

bool isArithmetic(Op op) { return op == Op::ADC || op == Op::SBC; }

} // namespace

/// CMP ($00,X) is a common delay. Each slot has a pointer of its own there, and the slots need not be told
/// apart if some of those are unknown and none points at I/O.
bool Executor::readsAnywhere(Value cell) {
  bool someUnknown = false;
  for (uint8_t address : domain_.possible(state_, cell)) {
    const Value high = domain_.inputs.cell(state_, static_cast<uint8_t>(address + 1));
    const bool unknown = values_.whollyUnknown(state_.path, high);
    if (!unknown && domain_.possible(state_, high).contains(kIoPage >> 8))
      return false;
    someUnknown |= unknown;
  }
  return someUnknown;
}

/// The address that a pointer in page zero holds.
std::optional<Address> Executor::pointer(Value cell, Value offset, Value index) {
  if ((fork_ = forkToSeparate(world_, state_, {cell, offset}, false)))
    return std::nullopt;
  cell = apply(Fn::Add, cell, offset);
  if (opcode_->op != Op::STA && cell.var == domain_.inputs.slot() && readsAnywhere(cell))
    return Address{unknownByte(domain_, at_), unknownByte(domain_, at_), index, false, true};
  if (!cell.isConstant() && domain_.possible(state_, cell).count() <= kMostTargets) {
    fork_ = forkOn(world_, state_, cell);
    return std::nullopt;
  }
  const auto byte = [&](uint8_t number) {
    if (cell.isConstant()) {
      const uint8_t address = cell.byte() + number;
      domain_.inputs.hold(state_, address);
      (opcode_->op == Op::STA ? world_.record.storedThrough : world_.record.readThrough).insert(address);
    }
    return load(domain_, state_, {cell, Value::of(0), Value::of(number), true});
  };
  return Address{byte(0), byte(1), index};
}

std::optional<Address> Executor::dataAddress() {
  const Value zero = Value::of(0);
  switch (opcode_->mode) {
  case Mode::ZeroPage:
    return Address{operandByte(0), zero, zero, true};
  case Mode::ZeroPageX:
    return Address{operandByte(0), zero, state_[Reg::X], true};
  case Mode::ZeroPageY:
    return Address{operandByte(0), zero, state_[Reg::Y], true};
  case Mode::Absolute:
    return Address{operandByte(0), operandByte(1)};
  case Mode::AbsoluteX:
    return Address{operandByte(0), operandByte(1), state_[Reg::X]};
  case Mode::AbsoluteY:
    return Address{operandByte(0), operandByte(1), state_[Reg::Y]};
  case Mode::IndirectX:
    return pointer(operandByte(0), state_[Reg::X], zero);
  case Mode::IndirectY:
    return pointer(operandByte(0), zero, state_[Reg::Y]);
  case Mode::ZeroPageIndirect:
    return pointer(operandByte(0), zero, zero);
  case Mode::StackRelative:
    return Address{operandByte(0), Value::of(kStackPage >> 8), Value::of(state_.s)};
  case Mode::Long:
  case Mode::LongX: {
    // Banks $E0 and $E1 have the same I/O page as bank 0.
    const Value bank = operandByte(2);
    const Value high = operandByte(1);
    const bool io = high == Value::of(kIoPage >> 8) && (bank == Value::of(0xE0) || bank == Value::of(0xE1));
    const Value index = opcode_->mode == Mode::LongX ? state_[Reg::X] : zero;
    const bool staysInPage =
        domain_.possible(state_, operandByte(0)).max() + domain_.possible(state_, index).max() <= 0xFF;
    if (bank == zero || (io && staysInPage))
      return Address{operandByte(0), high, index};
    giveUp("addresses memory outside bank 0, which is not followed");
    return std::nullopt;
  }
  default:
    giveUp("this form of " + std::string(mnemonic(opcode_->op)) + " is not followed");
    return std::nullopt;
  }
}

Stepped Executor::withData() {
  const Op op = opcode_->op;
  const Mode mode = opcode_->mode;
  if (op == Op::BRK || op == Op::COP || op == Op::PEI || op == Op::PER || op == Op::JML || op == Op::JSL)
    return giveUp(std::string(mnemonic(op)) + " is not followed");
  Value decimal = Value::of(0);
  if (isArithmetic(op)) {
    decimal = mask(state_[Reg::D], flag::kD);
    if (!settle(decimal, "D"))
      return stalled();
  }

  DataAccess access(world_, state_, *opcode_);
  const Use use = useOf(*opcode_);
  const Value own = op == Op::STZ ? Value::of(0) : state_[registerOf(op)];
  Value data = own;
  if (mode == Mode::Immediate) {
    data = operandByte(0);
  } else if (mode != Mode::Accumulator) {
    const std::optional<Address> address = dataAddress();
    if (!address || !access.resolve(*address, use, crosses_, fork_))
      return stalled();
    if (use != Use::Write)
      data = access.read();
  }
  if (use != Use::Read && access.setsMode()) {
    Value bits = mask(data, kIwmModeBits);
    if (use == Use::Modify || !settle(bits, "the IWM's mode"))
      return use == Use::Modify ? giveUp("the IWM's mode is unknown") : stalled();
  }

  const bool rotates = op == Op::ROL || op == Op::ROR;
  const bool combines = use == Use::Read
                            ? mode != Mode::Accumulator && op != Op::LDA && op != Op::LDX && op != Op::LDY
                            : op == Op::TRB || op == Op::TSB;
  const Value carry = rotates || isArithmetic(op) ? mask(state_[Reg::C], flag::kC) : Value::of(0);
  if ((combines || rotates) && (data.var | carry.var) != 0 && !access.readsDevice()) {
    // A phase's number is added to the slot, and the sum has to stay a function of the slot.
    const bool makesIndex =
        (op == Op::ORA || op == Op::EOR || op == Op::ADC) &&
        (own.var == domain_.inputs.slot() || data.var == domain_.inputs.slot()) &&
        std::min(domain_.possible(state_, own).max(), domain_.possible(state_, data).max()) < 16;
    fork_ = forkToSeparate(world_, state_, {combines ? own : data, data, carry},
                           makesIndex || domain_.precision.split.contains(at_));
    if (fork_ && !isFresh(fork_->var))
      return Stepped::Forked;
    fork_.reset();
  }

  begin();
  if (use == Use::Modify || mode == Mode::Accumulator)
    data = modify(data, carry);
  else if (isArithmetic(op))
    arithmetic(data, carry, decimal.byte() != 0);
  else if (use == Use::Read)
    combine(data);
  if (mode == Mode::Accumulator)
    state_[Reg::A] = data;
  // The 65C02 takes a cycle to make its decimal flags right.
  const bool slower = decimal.byte() != 0 && cpu() == Cpu::Cmos65C02;
  return access.run(data, slower ? 1 : 0) ? Stepped::Next : Stepped::Ended;
}

void Executor::combine(Value data) {
  Value& own = state_[registerOf(opcode_->op)];
  switch (opcode_->op) {
  case Op::AND:
    own = setResult(apply(Fn::And, own, data));
    break;
  case Op::ORA:
    own = setResult(apply(Fn::Or, own, data));
    break;
  case Op::EOR:
    own = setResult(apply(Fn::Eor, own, data));
    break;
  case Op::BIT:
    state_[Reg::Z] = apply(Fn::And, own, data);
    if (opcode_->mode != Mode::Immediate)
      state_[Reg::N] = state_[Reg::V] = data;
    break;
  case Op::CMP:
  case Op::CPX:
  case Op::CPY:
    if (const VarId slot = domain_.inputs.slot();
        (own.var == slot) != (data.var == slot) && own.var != 0 && data.var != 0)
      world_.record.comparedWithSlot.insert(std::max(own.var, data.var));
    if (data.isConstant())
      values_.noteLimit(own, data.byte());
    setZero(state_[Reg::N] = state_[Reg::C] = apply(Fn::CompareFlags, own, data));
    break;
  default:
    own = setResult(data);
  }
}

Value Executor::modify(Value data, Value carry) {
  switch (opcode_->op) {
  case Op::INC:
    return setResult(apply(Fn::Add, data, Value::of(1)));
  case Op::DEC:
    return setResult(apply(Fn::Add, data, Value::of(0xFF)));
  case Op::ASL:
  case Op::ROL:
    state_[Reg::C] = apply(Fn::TopBit, data);
    return setResult(apply(Fn::RotateLeft, data, Value::of(0), carry));
  case Op::LSR:
  case Op::ROR:
    state_[Reg::C] = data;
    return setResult(apply(Fn::RotateRight, data, Value::of(0), carry));
  case Op::TSB:
    state_[Reg::Z] = apply(Fn::And, state_[Reg::A], data);
    return apply(Fn::Or, data, state_[Reg::A]);
  default: // TRB
    state_[Reg::Z] = apply(Fn::And, state_[Reg::A], data);
    return apply(Fn::And, data, apply(Fn::Eor, state_[Reg::A], Value::of(0xFF)));
  }
}

void Executor::arithmetic(Value data, Value carry, bool decimal) {
  const bool adds = opcode_->op == Op::ADC;
  const Fn decimalSubtract = cpu() == Cpu::Cmos65C02 ? Fn::DecimalSubtract65C02 : Fn::DecimalSubtract;
  const Fn forResult =
      adds ? (decimal ? Fn::DecimalAdd : Fn::Add) : (decimal ? decimalSubtract : Fn::Subtract);
  const Fn forFlags = adds ? (decimal ? Fn::DecimalAddFlags : Fn::AddFlags) : Fn::SubtractFlags;
  const Value flags = state_[Reg::C] = state_[Reg::V] = apply(forFlags, state_[Reg::A], data, carry);
  state_[Reg::A] = setResult(apply(forResult, state_[Reg::A], data, carry));
  if (decimal && cpu() == Cpu::Nmos6502)
    setZero(state_[Reg::N] = flags);
}

} // namespace nibproof::prover
