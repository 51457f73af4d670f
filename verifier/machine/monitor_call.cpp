#include "verifier/machine/monitor_call.h"

#include "support/hex.h"

namespace nibproof::machine {

namespace {

constexpr uint8_t kBell = 0x87;
/// A program that prints without end must not fill the host's memory.
constexpr size_t kLongestOutput = 1 << 20;

/// Below $80 a character is inverse or flashing, and its letters are at $00 and $40.
void print(uint8_t character, std::string& output) {
  char ascii = static_cast<char>(character & 0x7F);
  if (character < 0x80 && ascii < ' ' && ascii != '\r')
    ascii += '@';
  if (output.size() < kLongestOutput && (ascii == '\r' || (ascii >= ' ' && ascii <= '~')))
    output += ascii == '\r' ? '\n' : ascii;
}

} // namespace

uint32_t callMonitor(const MonitorRoutine& routine, Registers& registers, std::string& output) {
  // These routines print through A, and so leave their last character there.
  const auto printText = [&](const std::string& text) {
    for (char character : text)
      print(registers.a = character | 0x80, output);
  };
  using Kind = MonitorRoutine::Kind;
  switch (routine.kind) {
  case Kind::Wait: {
    const uint32_t cycles = waitCycles(registers.a) - kJsrCycles;
    registers.a = 0;
    registers.p = (registers.p & ~(Registers::N | Registers::V)) | Registers::Z | Registers::C;
    return cycles;
  }
  case Kind::Return:
    break;
  case Kind::Character:
    print(registers.a, output);
    break;
  case Kind::NewLine:
    printText("\r");
    break;
  case Kind::HexByte:
    printText(hexDigits(registers.a, 2));
    break;
  case Kind::HexDigit:
    printText(hexDigits(registers.a & 0x0F, 1));
    break;
  case Kind::HexAX:
  case Kind::HexYX:
    printText(hexDigits((routine.kind == Kind::HexAX ? registers.a : registers.y) << 8 | registers.x, 4));
    break;
  case Kind::HexX:
    printText(hexDigits(registers.x, 2));
    break;
  case Kind::ThreeBlanks:
  case Kind::Blanks:
    printText(std::string(routine.kind == Kind::ThreeBlanks ? 3 : (registers.x + 255) % 256 + 1, ' '));
    registers.x = 0;
    break;
  case Kind::Error:
    printText("ERR");
    [[fallthrough]];
  case Kind::Bell:
    registers.a = kBell;
    break;
  case Kind::Home:
    registers.y = 0;
    break;
  }
  return kRtsCycles;
}

} // namespace nibproof::machine
