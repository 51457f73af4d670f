#include "tests/support/catch.h"
#include "verifier/spec/parse.h"

#include <random>

namespace nibproof {

using namespace spec;

namespace {

Program labelled() {
  Program program;
  program.symbols = {{"BUF", 0x0800},   {"SLOT", 0x2B},
                     {"WRITE", 0x0300}, {":LOOP", 0x0310, true, "WRITE"},
                     {"A.B", 0x0900},   {".1", 0x0320, true, "WRITE"},
                     {"]VAR", 0x44}};
  return program;
}

/// The fact in its plain form, or the error's column and message.
std::string reading(const std::string& text, const Program& program = labelled()) {
  llvm::Expected<Fact> fact = parseFact({text, "f", 1, 1, text}, program);
  return fact ? formatFact(*fact) : llvm::toString(fact.takeError()).substr(4);
}

TEST_CASE("facts are read") {
  const std::pair<const char*, const char*> rows[] = {
      {"X = slot*16", "X = slot*16"},
      {"x=16*slot", "X = slot*16"},
      {"[WRITE+1] = $8C + slot*16", "[$0301] = slot*16+$8C"},
      {"Y = (slot-1)*2", "Y = slot*2+$FE"},
      {"Y in 1..128", "Y in $01..$80"},
      {"A in 9,1,3,8..9", "A in $01,$03,$08..$09"},
      {"A in 0xF0..%11111111", "A in $F0..$FF"},
      {"C = 0", "C = 0"},
      {"D unknown", "D unknown"},
      {"Q6 = 1", "Q6 = 1"},
      {"MOTOR = 0", "MOTOR = 0"},
      {"IWM = $0F", "IWM = $0F"},
      {"slot in 5..6", "slot in 5..6"},
      {"[$3E] = $AA", "[$003E] = $AA"},
      {"[BUF..BUF+255] IN 0..63", "[$0800..$08FF] in $00..$3F"},
      {"[ WRITE + 2 ] unknown", "[$0302] unknown"},
      {"[SLOT] = slot*16", "[$002B] = slot*16"},
      {"[A.B..A.B+1] = 0", "[$0900..$0901] = $00"},
      {"[WRITE:LOOP..WRITE.1] = 0", "[$0310..$0320] = $00"},
      {"[]VAR] = (BUF+5)&$FF", "[$0044] = $05"},
      {"[7] = BUF/256", "[$0007] = $08"},
      {"A = 2+3*4", "A = $0E"},
  };
  for (const auto& [text, plain] : rows)
    CHECK(reading(text) == plain);
  CHECK(reading("X = SLOT*16", {}) == "X = slot*16");
}

TEST_CASE("a mistyped fact gets its column and advice") {
  const std::pair<std::string, const char*> rows[] = {
      {"[BUFF] = 1", "2: unknown label 'BUFF'; did you mean 'BUF'?"},
      {"[:LOOP] = 1", "2: ':LOOP' is a local label; did you mean 'WRITE:LOOP'?"},
      {"X = slto*16", "5: unknown label 'slto'; did you mean 'slot'?"},
      {"BUF = 1", "1: memory is named in brackets; did you mean '[BUF]'?"},
      {"SLOT = $60", "1: memory is named in brackets; did you mean '[SLOT]'?"},
      {"MOTR = 1", "1: no fact can be stated about 'MOTR'; did you mean 'MOTOR'?"},
      {"A = C0", "5: unknown label 'C0'; hex is written $C0 or 0xC0"},
      {"A = 3E", "5: '3E' is not a number; hex is written $3E or 0x3E"},
      {"A = 256", "5: 256 ($100) is out of range for A: 0 to 255"},
      {"C = 2", "5: 2 is out of range for C: 0 to 1"},
      {"slot = 0", "8: 0 is out of range for slot: 1 to 7"},
      {"[$10000] = 0", "2: 65536 ($10000) is out of range for an address: 0 to 65535"},
      {"Y in 9..1", "6: this range runs backwards, from 9 to 1"},
      {"[0..1] = 1,2", "8: '=' takes one value; write 'in' for any one of several"},
      {"C = slot", "5: C cannot depend on the slot"},
      {"X = slot*slot", "5: slot can only be multiplied by a number and added to"},
      {"X = slot*16+$C08C", "5: this does not fit in a byte"},
      {"X is 3", "3: expected '=', 'in' or 'unknown', not 'is'"},
      {"X = #3", "5: leave out the '#'"},
      {"X = 1 2", "7: unexpected '2'"},
      {"X =", "4: expected a number or a label"},
      {"[3 = 1", "4: expected ']', not '='"},
      {"X = 1/0", "5: division by zero"},
      {"X = $FFFFFFFF*$FFFFFFFF", "5: this value is too large"},
      {"X = " + std::string(100000, '('), "37: too many nested parentheses"},
  };
  for (const auto& [text, message] : rows)
    CHECK(reading(text) == message);
}

TEST_CASE("any set of values survives being written and read") {
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    Fact fact{Fact::Target::Y};
    fact.values = {};
    for (unsigned ranges = 1 + random() % 9; ranges > 0; --ranges) {
      const unsigned first = random() % 256;
      fact.values = fact.values | ByteSet::range(first, std::min<unsigned>(255, first + random() % 40));
    }
    CHECK(llvm::cantFail(parseFact({formatFact(fact)}, {})).values == fact.values);
  }
}

TEST_CASE("machines and CPUs are named in any letter case") {
  CHECK(llvm::cantFail(parseMachine({"II+"})) == MachineKind::IIPlus);
  CHECK(llvm::cantFail(parseMachine({"iie-enhanced"})) == MachineKind::IIeEnhanced);
  std::vector<Cpu> cpus;
  llvm::cantFail(addCpus({"65C02, 6502,6502"}, cpus));
  CHECK(cpus == std::vector{Cpu::Cmos65C02, Cpu::Nmos6502});
  CHECK(llvm::toString(parseMachine(flagSetting("--machine", "c64")).takeError()) ==
        "--machine 'c64': unknown machine 'c64'; use ii+, iie, iie-enhanced, iigs, iie-iwm or iic");
}

} // namespace
} // namespace nibproof
