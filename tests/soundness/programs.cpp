#include "tests/soundness/programs.h"

#include "support/hex.h"
#include "support/random.h"

#include <algorithm>

namespace nibproof::test {
namespace {

using Kind = GeneratedProgram::Kind;
using std::string;

/// Lines are written with " / " between them, and a label ends with a colon.
string toSource(const string& text) {
  string source;
  for (size_t first = 0, end = 0; first < text.size(); first = end + 3) {
    end = std::min(text.find(" / ", first), text.size());
    string line = text.substr(first, end - first);
    const size_t word = std::min(line.find(' '), line.size());
    if (word != 0 && line[word - 1] == ':')
      line.erase(word - 1, 1);
    else if (!line.starts_with(';'))
      line.insert(0, " ");
    source += line + "\n";
  }
  return source;
}

class Writer {
public:
  Writer(Kind kind, uint64_t seed) : random_(seed * 8 + static_cast<unsigned>(kind)) { program_.kind = kind; }

  GeneratedProgram run() {
    program_.cpu = oneOf({Cpu::Nmos6502, Cpu::Cmos65C02, Cpu::W65816});
    program_.slot = 1 + below(7);
    program_.leastFirst = below(250);
    program_.leastSecond = below(250);
    string body;
    // clang-format off
    switch (program_.kind) {
    case Kind::Reader: body = reader(); break;
    case Kind::Seek: body = seek(); break;
    case Kind::TwoCards: body = twoCards(); break;
    case Kind::IwmWriter: body = iwmWriter(); break;
    case Kind::Routines: body = routines(); break;
    case Kind::Driver: body = driver(); break;
    }
    // clang-format on
    const auto range = [](unsigned least) {
      return hexByte(least) + ".." + hexByte(least + GeneratedProgram::kValues - 1);
    };
    program_.source =
        "ONE = $10\nTWO = $11\nTEMP = $12\nFLAW = $13\nPTR = $14\nSLOTZ = $16\nHERE = $17\nGOAL = $18\nTRIES "
        "= $19\nBUF = $2000\n" +
        toSource(";@ assume [ONE] in " + range(program_.leastFirst) + " / ;@ assume [TWO] in " +
                 range(program_.leastSecond) + " / ;@ assume slot = " + std::to_string(program_.slot) +
                 " / ORG $800 / " + body);
    return program_;
  }

private:
  unsigned below(unsigned limit) { return nextRandom(random_) % limit; }
  template <class T>
  T oneOf(std::initializer_list<T> choices) {
    return choices.begin()[below(choices.size())];
  }
  string label() { return "L" + std::to_string(++labels_); }

  /// Changes no register. One cycle cannot be had.
  static string pad(unsigned cycles) {
    string text = cycles % 2 != 0 ? "BIT TEMP / " : "";
    for (cycles -= cycles % 2 * std::min(cycles, 3U); cycles > 1; cycles -= 2)
      text += "NOP / ";
    return text;
  }

  /// Leaves FLAW = 0 for one pair of inputs, which as often as not the facts rule out.
  string trigger() {
    const unsigned first = program_.leastFirst + below(GeneratedProgram::kValues + 1);
    const unsigned second = program_.leastSecond + below(GeneratedProgram::kValues + 1);
    if (below(2) == 0)
      return "LDA ONE / EOR #" + hexByte(first) + " / STA FLAW / LDA TWO / EOR #" + hexByte(second) +
             " / ORA FLAW / STA FLAW / ";
    return "LDA ONE / EOR TWO / EOR #" + hexByte(first ^ second) +
           " / STA FLAW / LDA ONE / CLC / ADC TWO / EOR #" + hexByte((first + second) % 256) +
           " / ORA FLAW / STA FLAW / ";
  }

  /// Runs `code` if the flaw is set off. Otherwise it takes 6 cycles. It changes A.
  string ifFlawed(const string& code) {
    const string past = label();
    return "LDA FLAW / BNE " + past + " / " + code + past + ": / ";
  }

  static string open() { return "SEI / LDA $C08D,X / LDA $C08E,X / LDA #$D5 / STA $C08F,X / CMP $C08C,X / "; }
  /// 23 cycles have to pass between the last strobe and this.
  static string store() { return "STA $C08D,X / CMP $C08C,X / "; }
  static string close() { return pad(24) + "LDA $C08E,X / LDA $C08C,X / "; }

  string reader() {
    program_.count = 24;
    const string hunt = "HUNT: LDA $C08C,X / BPL HUNT / CMP #$D5 / BNE HUNT / NOP / MARK: LDA $C08C,X / BPL "
                        "MARK / CMP #$AA / BNE HUNT / ";
    const string slow =
        oneOf<string>({pad(2 + below(30)), "JSR IDLE / JSR IDLE / ", "JSR IDLE / CMP $C08C,X / JSR IDLE / ",
                       "LDA #5 / JSR $FCA8 / ", "JSR $FDDA / ", "STA $C080 / " + pad(below(20))});
    const string poll = oneOf<string>(
        {"POLL: LDA $C08C,X / BPL POLL / ", "POLL: LDA $C08C,X / BPL POLL / ",
         "POLL: LDA $C08C,X / BPL POLL / ",
         "POLL: LDA $C08C,X / BMI GOT / " + pad(below(12)) + "JMP POLL / GOT: / ",
         "POLL: LDA $C08C,X / BMI GOT / " + pad(below(12)) + "LDA $C08C,X / BPL POLL / GOT: / "});
    const string keep = oneOf<string>({"STA BUF,Y / ", "CMP #$DE / BEQ IDLE / STA BUF,Y / "});
    return "MAIN: / " + trigger() + "LDY #0 / LDA $C08E,X / " + hunt + "NOP / " + poll + keep +
           ifFlawed(slow) + "INY / CPY #24 / BNE POLL / IDLE: RTS";
  }

  static string delayRoutine() {
    return "PAUSE: LDX #18 / SPIN: DEX / BNE SPIN / INC $46 / BNE SAME / INC $47 / SAME: SEC / SBC #1 / BNE "
           "PAUSE / RTS / ";
  }

  string seek() {
    program_.count = 2 + below(4);
    const bool own = below(2) == 0;
    const string wait = own ? "JSR PAUSE / " : "JSR $FCA8 / ";
    const string time = "LDY #" + hexByte((own ? 55 : 45) + below(20)) + " / " +
                        ifFlawed("LDY #" + hexByte(12 + below(own ? 48 : 36)) + " / ") + "TYA / ";
    return "MAIN: STX SLOTZ / " + trigger() + "LDA #0 / STA HERE / STEP: INC HERE / SEC / JSR COIL / " +
           time + wait + "CLC / JSR COIL / LDA HERE / CMP #" + hexByte(program_.count) +
           " / BNE STEP / RTS / COIL: LDA HERE / AND #3 / ROL / ORA SLOTZ / TAX / LDA $C080,X / RTS / " +
           (own ? delayRoutine() : "");
  }

  string twoCards() {
    program_.count = 3;
    const unsigned other = (program_.slot + below(6)) % 7 + 1;
    const auto onEither = [&](unsigned offset) {
      return hexWord(0xC080 + 16 * (below(2) == 0 ? other : program_.slot) + offset);
    };
    const auto onOther = [&](unsigned offset) { return hexWord(0xC080 + 16 * other + offset); };
    const string before =
        oneOf<string>({"LDA " + onOther(8), "STA " + onOther(8), "LDA " + onOther(3), "LDA " + onOther(12)}) +
        " / ";
    const string flaw = oneOf<string>({"LDA " + onEither(3), "LDA " + onEither(3) + " / LDA " + onEither(2),
                                       "LDX #" + hexByte(16 * other), "LDA " + onEither(13)}) +
                        " / ";
    const string last = below(4) == 0 ? pad(22) + "LDA #$AD / STA " + onEither(13) + " / CMP $C08C,X / "
                                      : pad(21) + "LDA #$AD / " + store();
    return "MAIN: LDA $C089,X / " + trigger() + before + ifFlawed(flaw) + open() + "BIT " +
           onOther(below(13)) + " / " + pad(17) + "LDA #$AA / " + store() + last + close() + "RTS";
  }

  string iwmWriter() {
    program_.machine = MachineKind::IIgs;
    program_.count = 4;
    const auto card = [&](unsigned offset) { return hexWord(0xC080 + 16 * program_.slot + offset); };
    const string shake = "BUSY: BIT " + card(12) + " / BPL BUSY / ";
    const string flawed = oneOf<string>({"LDX FLAW / BEQ FREE / " + shake, "LDX FLAW / " + shake,
                                         "LDX FLAW / BNE BUSY / BIT " + card(12) + " / JMP FREE / " + shake});
    const string end = oneOf<string>(
        {"", "", "STUCK: LDX FLAW / BEQ STUCK / ", "LDX FLAW / BEQ OUT / ",
         "AGAIN: BIT " + card(12) + " / BPL AGAIN / STA " + card(13) + " / LDX FLAW / BEQ AGAIN / "});
    program_.count += end.starts_with("AGAIN") ? 1 : 0;
    return ";@ assume IWM = $0F / ;@ assume [$C036] = $80 / MAIN: SEI / " + trigger() + "LDY #3 / BIT " +
           card(13) + " / LDA #$FF / STA " + card(15) + " / NEXT: / " + flawed + "FREE: STA " + card(13) +
           " / DEY / BNE NEXT / " + end + "DRAIN: BIT " + card(12) + " / BVS DRAIN / LDA " + card(14) +
           " / OUT: RTS";
  }

  /// A way to store A in a cell that the program names.
  string storeTo(const string& cell) {
    const string pointer =
        "PHA / LDA #<" + cell + " / STA PTR / LDA #>" + cell + " / STA PTR+1 / PLA / LDY #0 / STA (PTR),Y / ";
    return oneOf<string>({"STA " + cell + " / ", "LDY #1 / STA " + cell + "-1,Y / ",
                          "LDY #$FE / STA " + cell + "+2-256,Y / ", pointer});
  }

  string routines() {
    program_.count = 3;
    program_.sessions = {{"MAIN", "MAIN"}, {"SETUP", "MAIN"}};
    const string flaw =
        oneOf<string>({"LDA #" + hexByte(3 + below(3)) + " / " + storeTo("TURNS+1"),
                       "LDA #" + hexByte(below(64)) + " / " + storeTo("INDEX"),
                       "LDA #" + hexByte(0xE0 + below(32)) + " / " + storeTo("READ+1"),
                       "LDA #" + hexByte(oneOf({0xEA, 0x18, 0x60})) + " / " + storeTo("SPARE")});
    const bool byItself = below(4) == 0;
    const string mark = below(2) == 0 ? " ;@ entry" : "";
    const string main = "MAIN: NOP" + mark + " / " + open() +
                        "LDA #$AA / TURNS: LDY #4 / DELAY: DEY / BNE DELAY / " + store() + "SPARE: NOP / " +
                        pad(13) + "LDY INDEX / READ: LDA CODES,Y / " + store() + close() +
                        (byItself ? trigger() + ifFlawed(flaw) : "") + "RTS / ";
    const string setUp = "SETUP: NOP / " + (byItself ? "" : trigger() + ifFlawed(flaw)) +
                         oneOf<string>({"RTS", "RTS", "JMP $3D0", "JMP ($3F2)"}) + " / ";
    return (below(2) == 0 ? main + setUp : setUp + main) + "INDEX: DFB 8 / ORG $9E0 / CODES: DS 128,$96";
  }

  /// An installer, a seek, a hunt with retries, a buffer to prepare, and a write.
  string driver() {
    program_.count = 41;
    program_.sessions = {{"SETUP", "MAIN"}};
    const unsigned where = below(5);
    const auto flawIn = [&](unsigned place, const string& code) {
      return where == place ? ifFlawed(code) : "";
    };
    const string setUp = "SETUP: STX SLOTX+1 / " + trigger() +
                         flawIn(0, "LDA #" + hexByte(0xC0 + below(4)) + " / STA READ+1 / ") + "RTS / ";
    const string move =
        "MOVE: LDA HERE / CMP GOAL / BEQ THERE / PHA / BCC UP / DEC HERE / DEC HERE / UP: INC HERE / LDA "
        "HERE / SEC / JSR COIL / LDA #60 / JSR PAUSE / "
        "PLA / CLC / JSR COIL / JMP MOVE / THERE: / " +
        flawIn(1, "RTS / ") +
        "LDA HERE / CLC / COIL: AND #3 / ROL / ORA SLOTZ / TAX / LDA $C080,X / LDX SLOTZ / RTS / ";
    const string find = "FIND: LDY #0 / HUNT: DEY / BEQ FAIL / FIRST: LDA $C08C,X / BPL FIRST / CMP #$D5 / "
                        "BNE HUNT / CLC / RTS / FAIL: SEC / RTS / ";
    const string prepare =
        "PREPARE: LDY #39 / MASK: LDA BUF,Y / ORA #$C1 / AND #$3F / STA BUF+256,Y / DEY / BPL MASK / " +
        flawIn(2, "LDA #" + hexByte(62 + below(4)) + " / STA BUF+256+7 / ") + "RTS / ";
    const string retry = flawIn(
        3, oneOf<string>({"LDA $C083,X / ", "LDA #64 / STA BUF+256 / ", "LDA $C083,X / LDA $C082,X / "}));
    const string main = "MAIN: STX SLOTZ / LDA $C089,X / " + trigger() +
                        "JSR PREPARE / LDA #0 / STA HERE / LDA #" + hexByte(2 + 2 * below(3)) +
                        " / STA GOAL / JSR MOVE / LDA #3 / STA TRIES / "
                        "LOOK: LDX SLOTZ / JSR FIND / BCS MISS / LDA TRIES / CMP #3 / BNE WRITE / MISS: / " +
                        retry + "DEC TRIES / BNE LOOK / RTS / ";
    const string write = "WRITE: LDY #39 / " + open() + pad(5) +
                         "NEXT: LDX BUF+256,Y / READ: LDA CODES,X / SLOTX: LDX #$60 / " + pad(8) + store() +
                         "DEY / BPL NEXT / " + close() + "RTS / ";
    return main + write + "DS \\ / " + move + find + prepare + delayRoutine() + setUp +
           "ORG $BC0 / CODES: DS 128,$96";
  }

  uint64_t random_;
  unsigned labels_ = 0;
  GeneratedProgram program_;
};

} // namespace

GeneratedProgram generateProgram(Kind kind, uint64_t seed) { return Writer(kind, seed).run(); }

} // namespace nibproof::test
