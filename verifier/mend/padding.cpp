#include "verifier/mend/padding.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace nibproof::mend {
namespace {

constexpr uint8_t kNZ = flag::kN | flag::kZ;
constexpr uint8_t kAll = kNZ | flag::kV | flag::kC;
constexpr size_t kDeepestCall = 8;
constexpr size_t kMostVisits = 20'000;

struct Effect {
  uint8_t reads = 0;
  uint8_t sets = 0;
};

Effect effectOf(const Opcode& opcode) {
  // clang-format off
  switch (opcode.op) {
  case Op::BPL: case Op::BMI: return {flag::kN};
  case Op::BVC: case Op::BVS: return {flag::kV};
  case Op::BNE: case Op::BEQ: return {flag::kZ};
  case Op::BCC: case Op::BCS: case Op::XCE: return {flag::kC};
  case Op::PHP: return {kAll};
  case Op::PLP: return {0, kAll};
  case Op::ADC: case Op::SBC: return {flag::kC, kAll};
  case Op::ROL: case Op::ROR: return {flag::kC, kNZ | flag::kC};
  case Op::ASL: case Op::LSR: case Op::CMP: case Op::CPX: case Op::CPY: return {0, kNZ | flag::kC};
  case Op::CLC: case Op::SEC: return {0, flag::kC};
  case Op::CLV: return {0, flag::kV};
  case Op::BIT: return {0, opcode.mode == Mode::Immediate ? flag::kZ : uint8_t{kNZ | flag::kV}};
  case Op::AND: case Op::ORA: case Op::EOR: case Op::LDA: case Op::LDX: case Op::LDY: case Op::INC: case Op::DEC:
  case Op::INX: case Op::INY: case Op::DEX: case Op::DEY: case Op::TAX: case Op::TAY: case Op::TXA: case Op::TYA:
  case Op::TSX: case Op::PLA: case Op::PLX: case Op::PLY: return {0, kNZ};
  default: return {};
  }
  // clang-format on
}

struct Piece {
  std::vector<std::string> instructions;
  unsigned bytes;
  unsigned cycles;
  uint8_t changes = 0;
};

bool isReturn(const AddressMap& map, uint16_t address) {
  return map.holds(address) && map.instruction(address).opcode.op == Op::RTS;
}

} // namespace

uint8_t liveFlags(const AddressMap& map, uint16_t address) {
  // The flags still undecided, and the instruction with the return addresses before it.
  using Walk = std::pair<uint8_t, std::vector<uint16_t>>;
  std::set<Walk> seen;
  std::vector<Walk> pending{{kAll, {address}}};
  uint8_t live = 0;
  while (!pending.empty()) {
    auto [open, stack] = std::move(pending.back());
    pending.pop_back();
    if (open == 0 || !seen.emplace(open, stack).second)
      continue;
    if (stack.empty() || stack.size() > kDeepestCall || seen.size() > kMostVisits ||
        !map.holds(stack.back())) {
      live |= open;
      continue;
    }
    const Instruction instruction = map.instruction(stack.back());
    const Effect effect = effectOf(instruction.opcode);
    live |= open & effect.reads;
    open &= ~effect.sets;
    stack.pop_back();
    if (instruction.opcode.op == Op::JSR)
      stack.insert(stack.end(), {instruction.next(), instruction.operand});
    if (instruction.opcode.op == Op::JSR || instruction.opcode.op == Op::RTS) {
      pending.emplace_back(open, std::move(stack));
      continue;
    }
    if (instruction.successors().empty())
      live |= open;
    for (uint16_t next : instruction.successors())
      pending.emplace_back(open, stack).second.push_back(next);
  }
  return live;
}

std::optional<Padding> smallestPadding(const AddressMap& map, unsigned cycles, uint8_t live) {
  std::vector<Piece> pieces{{{"NOP"}, 1, 2},
                            {{"BIT $00"}, 2, 3, kNZ | flag::kV},
                            {{"CMP $00"}, 2, 3, kNZ | flag::kC},
                            {{"JMP *+3"}, 3, 3},
                            {{"PHP", "PLP"}, 2, 7}};
  for (const Symbol& symbol : map.program().symbols)
    if (const Statement* line =
            symbol.isLabel && isReturn(map, symbol.value) ? map.statement(symbol.value) : nullptr;
        line != nullptr && line->kind == Statement::Kind::Instruction && line->address == symbol.value &&
        map.symbolAt(symbol.value) == &symbol) {
      pieces.push_back({{"JSR " + symbol.name}, 3, 12});
      break;
    }

  std::vector<std::optional<Padding>> best(cycles + 1);
  best[0].emplace();
  for (unsigned total = 1; total <= cycles; ++total)
    for (const Piece& piece : pieces) {
      if (piece.cycles > total || (piece.changes & live) != 0)
        continue;
      std::optional<Padding> longer = best[total - piece.cycles];
      if (!longer || (best[total] && best[total]->bytes <= longer->bytes + piece.bytes))
        continue;
      llvm::append_range(longer->instructions, piece.instructions);
      longer->bytes += piece.bytes;
      best[total] = std::move(longer);
    }
  return best[cycles];
}

std::optional<Idle> idleAt(const AddressMap& map, uint16_t address) {
  const Instruction first = map.instruction(address);
  const Instruction second = map.instruction(first.next());
  const Opcode& opcode = first.opcode;
  const auto dead = [&](const Instruction& last) {
    return (effectOf(last.opcode).sets & liveFlags(map, last.next())) == 0;
  };
  if ((opcode.op == Op::PHP && second.opcode.op == Op::PLP) ||
      (opcode.op == Op::PHA && second.opcode.op == Op::PLA && dead(second)))
    return Idle{2, 2, static_cast<unsigned>(opcode.cycles + second.opcode.cycles)};
  if (opcode.op == Op::JSR && opcode.mode == Mode::Absolute && isReturn(map, first.operand))
    return Idle{1, opcode.size,
                static_cast<unsigned>(opcode.cycles + map.instruction(first.operand).opcode.cycles)};
  const bool onlyLooks =
      (opcode.op == Op::BIT || opcode.op == Op::CMP) && opcode.mode == Mode::ZeroPage && dead(first);
  const bool skipsNothing =
      opcode.op == Op::JMP && opcode.mode == Mode::Absolute && first.operand == first.next();
  if (opcode.op == Op::NOP || onlyLooks || skipsNothing)
    return Idle{1, opcode.size, opcode.cycles};
  return std::nullopt;
}

} // namespace nibproof::mend
