#include "asm/isa/disassemble.h"

#include "support/hex.h"

namespace nibproof {

std::string_view operandPattern(Mode mode) {
  constexpr std::string_view kPatterns[kModeCount] = {
      "",  "",    "#%",    "%", "%,X", "%,Y", "%",     "%,X", "%,Y", "(%,X)",   "(%),Y", "(%)",
      "%", "(%)", "(%,X)", "%", "%,X", "[%]", "[%],Y", "[%]", "%,S", "(%,S),Y", "%",     "%"};
  return kPatterns[static_cast<size_t>(mode)];
}

std::string disassemble(Cpu cpu, uint16_t address, std::span<const uint8_t> bytes) {
  if (bytes.empty())
    return {};
  const Opcode& opcode = decode(cpu, bytes[0]);
  if (opcode.op == Op::Invalid || bytes.size() < opcode.size)
    return "DFB " + hexByte(bytes[0]);
  std::string text(mnemonic(opcode.op));
  if (opcode.size == 1)
    return text;

  uint32_t value = 0;
  for (unsigned i = opcode.size - 1; i > 0; --i)
    value = value << 8 | bytes[i];
  std::string operand = '$' + hexDigits(value, 2 * (opcode.size - 1));
  if (opcode.mode == Mode::Relative)
    operand = hexWord(static_cast<uint16_t>(address + opcode.size + static_cast<int8_t>(value)));
  else if (opcode.mode == Mode::RelativeLong)
    operand = hexWord(static_cast<uint16_t>(address + opcode.size + value));
  else if (opcode.mode == Mode::BlockMove)
    operand = hexByte(bytes[2]) + ',' + hexByte(bytes[1]);

  text += ' ';
  text += operandPattern(opcode.mode);
  return text.replace(text.find('%'), 1, operand);
}

} // namespace nibproof
