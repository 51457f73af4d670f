#include "tests/soundness/write_routines.h"

#include "support/hex.h"
#include "support/random.h"

#include <algorithm>
#include <utility>

namespace nibproof::test {
namespace {

using Lines = std::vector<std::string>;

/// Code that takes the same time on every path, if no page gets in the way.
struct Piece {
  Lines lines;
  unsigned cycles = 0;

  Piece& operator+=(const Piece& next) {
    lines.insert(lines.end(), next.lines.begin(), next.lines.end());
    cycles += next.cycles;
    return *this;
  }
  friend Piece operator+(Piece first, const Piece& next) { return first += next; }
};

class Generator {
public:
  explicit Generator(uint64_t seed) : random_(seed / 2), mutate_(seed % 2 != 0) {}

  GeneratedRoutine run() {
    GeneratedRoutine routine;
    const bool wide = below(12) == 0;
    const auto range = [&](unsigned(&bounds)[2], unsigned limit, unsigned count) {
      bounds[0] = below(limit - count + 1);
      bounds[1] = bounds[0] + count - 1;
    };
    range(routine.slots, 7, wide ? 1 : 1 + below(2));
    ++routine.slots[0];
    ++routine.slots[1];
    range(routine.firsts, 256, wide ? 256 : 2 + below(5));
    range(routine.seconds, 256, wide ? 1 : 1 + below(3));
    if (!wide && below(2) == 0) { // Near enough for a comparison to go either way.
      routine.seconds[0] = routine.firsts[0];
      routine.seconds[1] = routine.firsts[0] + 1;
    }
    pivot_ = routine.firsts[0] + below(routine.firsts[1] - routine.firsts[0] + 1);

    Lines code = body();
    unsigned origin = 0x800 + (below(3) == 0 ? below(256) : 0);
    unsigned table = 0x1000 + (below(4) == 0 ? below(256) : below(192));
    if (mutate_)
      mutate(code, origin, table);

    const auto in = [](const unsigned(&bounds)[2]) {
      return std::to_string(bounds[0]) + ".." + std::to_string(bounds[1]);
    };
    std::string& text = routine.source;
    for (const std::string& fact :
         Lines{"[$0000..$00FF] = 0", "[$2000..$21FF] = 0", "A = 0", "Y = 0", "N = 0", "V = 0", "Z = 0",
               "C = 0", "I = 1", "Q6 = 0", "X = slot*16", "slot in " + in(routine.slots),
               "[$10] in " + in(routine.firsts), "[$11] in " + in(routine.seconds)})
      text += ";@ assume " + fact + "\n";
    text += "ONE = $10\nTWO = $11\nTEMP = $12\nSLOTZ = $13\nPTR = $14\nBUF = $18\nCOUNT = $20\n ORG " +
            hexWord(origin) + "\nSTART NOP ;@ entry\n";
    for (const std::string& line : code)
      text += line + "\n";
    text += usesPut_ ? "PUT STA $C08D,X\n ORA $C08C,X\nIDLE RTS\n" : "IDLE RTS\n";
    text += " ORG " + hexWord(table) + "\nTABLE LUP 80\n HEX 96D7EBFF\n --^\n";
    return routine;
  }

private:
  unsigned below(unsigned limit) { return nextRandom(random_) % limit; }
  template <class T>
  T oneOf(std::initializer_list<T> choices) {
    return choices.begin()[below(choices.size())];
  }
  std::string label() { return "L" + std::to_string(++labels_); }
  std::string input() { return oneOf({"ONE", "ONE", "TWO", "TEMP"}); }

  /// Keeps A, X and C. One cycle cannot be had, and then the routine is simply a wrong one.
  Piece pad(unsigned cycles) {
    Piece piece;
    while (cycles > 1 && cycles < 100) {
      const Piece next = oneOf<Piece>({{{" NOP"}, 2},
                                       {{" BIT TEMP"}, 3},
                                       {{" BIT $2000"}, 4},
                                       {{" PHA", " PLA"}, 7},
                                       {{" PHP", " PLP"}, 7},
                                       {{" JSR IDLE"}, 12}});
      if (next.cycles <= cycles && cycles - next.cycles != 1) {
        piece += next;
        cycles -= next.cycles;
      }
    }
    return piece;
  }

  /// Sets the flags from the inputs, and names a branch that tests them.
  std::pair<Piece, std::string> test() {
    const std::string load = " LDA " + input();
    return oneOf<std::pair<Piece, std::string>>(
        {{{{load, " CMP #" + hexByte(pivot_)}, 5}, oneOf({"BEQ", "BNE", "BCC", "BCS"})},
         {{{load, " LSR"}, 5}, "BCC"},
         {{{load, " AND #" + hexByte(1 << below(3))}, 5}, "BNE"},
         {{{" LDA ONE", " CMP TWO"}, 6}, oneOf({"BCC", "BEQ"})},
         {{{" BIT " + input()}, 3}, oneOf({"BMI", "BVC"})}});
  }

  /// Work whose time does not depend on the data, or should not.
  Piece work() {
    const auto [flags, branch] = test();
    const std::string first = label();
    const std::string second = label();
    switch (below(9)) {
    case 0: // Both arms take 7.
      return flags +
             Piece{{" " + branch + " " + first, " NOP", " JMP " + second, first + " NOP", " NOP", second}, 7};
    case 1: { // Each branch is uneven, and together they take 7.
      static const Lines kOpposites{"BEQ", "BNE", "BCC", "BCS", "BMI", "BPL", "BVC", "BVS"};
      const std::string& opposite =
          kOpposites[(std::find(kOpposites.begin(), kOpposites.end(), branch) - kOpposites.begin()) ^ 1];
      return flags + Piece{{" " + branch + " " + first, " NOP", first}, 3} +
             (below(2) == 0 ? flags : Piece{}) + Piece{{" " + opposite + " " + second, " NOP", second}, 4};
    }
    case 2:
      return {{" LDA " + input(), oneOf({" EOR ", " ADC ", " SBC ", " AND "}) + input(), " STA TEMP"}, 9};
    case 3: {
      const unsigned turns = 1 + below(3);
      return {{" LDY #" + hexByte(turns), first + " DEY", " BNE " + first}, 1 + 5 * turns};
    }
    case 4: // Just short of the loop counter.
      return {{" LDA " + input(), " AND #$07", " TAY", " STA BUF,Y"}, 12};
    case 5:
      return {{" SED", " LDA " + input(), " ADC #" + hexByte(below(256)), " CLD", " STA TEMP"}, 12};
    case 6:
      return {{" LDX " + input(), " LDX SLOTZ"}, 6};
    case 7:
      return {{oneOf({" INC TEMP", " ROL TEMP", " LSR TEMP"})}, 5};
    default:
      return {};
    }
  }

  Piece value() {
    const std::string load = " LDA " + input();
    const std::string patch = label();
    return oneOf<Piece>({{{" LDA #" + hexByte(oneOf({0xD5, 0xAA, 0xAD, 0x96}))}, 2},
                         {{" LDA #$DE"}, 2},
                         {{load, " ORA #$AA"}, 5},
                         {{load, " AND #$3F", " TAY", " LDA TABLE,Y"}, 11},
                         {{load, " LSR", " LSR", " TAY", " LDA (PTR),Y"}, 14},
                         {{load, " ORA #$AA", " STA " + patch + "+1", patch + " LDA #$FF"}, 11}});
  }

  /// From `spent` cycles after one store to the strobe after the next; gives the cycles spent since that one.
  unsigned nibble(Piece& code, unsigned spent, unsigned interval, bool sync) {
    const bool call = below(5) == 0;
    usesPut_ |= call;
    const unsigned room = interval - spent - (call ? 11 : 5);
    Piece middle;
    for (unsigned tries = 0; tries < 20; ++tries) {
      middle = (tries < 12 ? work() : Piece{}) + (sync ? Piece{{" LDA #$FF"}, 2} : value());
      if (middle.cycles <= room && room - middle.cycles != 1)
        break;
    }
    const Piece padding = pad(room - middle.cycles);
    code += below(2) == 0 ? padding + middle : middle + padding;
    if (call)
      code.lines.emplace_back(" JSR PUT");
    else
      code += {{" STA $C08D,X", oneOf({" ORA $C08C,X", " CMP $C08C,X", " LDA $C08C,X"})}};
    return call ? 10 : 4;
  }

  Lines body() {
    Piece code{{" STX SLOTZ", " LDA #<TABLE", " STA PTR", " LDA #>TABLE", " STA PTR+1"}};
    code += below(2) == 0 ? Piece{{" LDA #" + hexByte(1 + below(4))}}
                          : Piece{{" LDA ONE", " AND #$03", " ORA #$01"}};
    code += {{" STA COUNT", " LDA $C08D,X", " LDA $C08E,X", " BPL *+3", " RTS", " LDA #$FF", " STA $C08F,X",
              " ORA $C08C,X"}};
    unsigned spent = nibble(code, 4, oneOf({32, 36, 40}), below(2) == 0);
    bool looped = false;
    for (unsigned blocks = 1 + below(4); blocks > 0; --blocks) {
      if (below(3) != 0 || std::exchange(looped, true)) {
        spent = nibble(code, spent, 32, false);
        continue;
      }
      // The way in must take as long as the way round, which is known only once the loop is made.
      const std::string top = label();
      Piece loop;
      const uint64_t before = random_;
      const unsigned round = nibble(loop, 12, 32, false) + 8;
      if (round != 12) {
        random_ = before;
        nibble(loop = {}, round, 32, false);
      }
      code += pad(round - spent) + Piece{{top}} + loop + Piece{{" DEC COUNT", " BNE " + top}};
      spent = round - 1;
    }
    code += pad(oneOf({27, 28, 33}) - spent) + Piece{{" LDA $C08E,X", " LDA $C08C,X", " RTS"}};
    return code.lines;
  }

  void mutate(Lines& code, unsigned& origin, unsigned& table) {
    for (;;) {
      const auto line = code.begin() + below(code.size());
      const size_t number = line->find("#$");
      const size_t zeroPage = std::min({line->find(" ONE"), line->find(" TEMP"), line->find(" SLOTZ")});
      const size_t branch = line->find(" B");
      switch (below(8)) {
      case 0:
        code.insert(line, oneOf({" NOP", " BIT TEMP", " INY", " SEC", " LDA $C08D,X", " INC COUNT"}));
        return;
      case 1:
        if (line->front() != ' ')
          break;
        code.erase(line);
        return;
      case 2:
      case 3:
        if (number == std::string::npos)
          break;
        line->replace(number + 1, 3,
                      hexByte(std::stoi(line->substr(number + 2), nullptr, 16) ^ 1 << below(8)));
        return;
      case 4:
        if (zeroPage == std::string::npos)
          break;
        line->insert(zeroPage, ":");
        return;
      case 5:
      case 6:
        if (branch != 0 || line->starts_with(" BIT"))
          break;
        line->replace(1, 3, oneOf({"BEQ", "BNE", "BCC", "BCS", "BMI", "BPL"}));
        return;
      default:
        (below(2) == 0 ? origin : table) += below(256);
        return;
      }
    }
  }

  uint64_t random_;
  bool mutate_;
  bool usesPut_ = false;
  unsigned labels_ = 0;
  unsigned pivot_ = 0;
};

} // namespace

GeneratedRoutine generateRoutine(uint64_t seed) { return Generator(seed).run(); }

} // namespace nibproof::test
