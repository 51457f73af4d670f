#include "asm/dialect/assemble.h"
#include "tests/asm/helpers.h"
#include "tests/support/paths.h"

#include <map>
#include <sstream>

using namespace nibproof;
using namespace nibproof::test;

namespace {

/// Left to recognise the dialect, the assembler gives a probe's bytes or says why it may not have.
void checkGuess(const std::string& probe, const std::string& source, const std::string& bytes) {
  const std::map<std::string, std::string> misread = {
      {"edasm_00", "< is the low byte and > the high byte, but in EDASM they mean the opposite"},
      {"edasm_01", "< is the low byte and > the high byte, but in EDASM they mean the opposite"},
      {"edasm_04", "error: expected the end of the operand, not '^'"},
      {"edasm_09", "error: unknown label '@17'"},
      {"edasm_10", "this text has bit 7 set, but in EDASM it is clear"},
      {"edasm_18", "error: a Merlin label cannot hold '.', which means OR; for EDASM or S-C source"},
      {"edasm_21", "a forward reference to page zero takes 2 bytes, but 3 in EDASM"},
      {"edasm_30", "this origin leaves no gap in the output, but in EDASM it does"},
      {"edasm_31", "this origin leaves no gap in the output, but in EDASM it does"},
      {"edasm_36", "conditions nest, but in EDASM the first FIN ends them all"},
      {"sc_13", "error: unknown label 'comment'"},
      {"sc_22", "the origin is $8000, but $0800 in S-C"},
  };
  const Assembly guessed = assembler::assembleText(source);
  INFO(messages(guessed));
  if (const auto found = misread.find(probe); found != misread.end()) {
    CHECK(contains(messages(guessed), found->second));
    return;
  }
  CHECK(outcome(guessed) == bytes);
  for (const Diagnostic& diagnostic : guessed.diagnostics)
    CHECK((diagnostic.message.starts_with("no directive shows the dialect, so this is read as Merlin") ||
           diagnostic.message.ends_with("--dialect merlin8 or --dialect merlin32")));
}

} // namespace

TEST_CASE("the probes give the original assemblers' bytes") {
  for (const auto& [name, least] : {std::pair{"merlin", 130}, {"edasm", 30}, {"sc", 30}}) {
    std::istringstream table(readFile(projectPath("tests/asm/probes/" + std::string(name) + ".tsv")));
    std::string probe;
    std::string source;
    std::string bytes;
    std::getline(table, probe);
    const Dialect dialect = name == std::string("merlin") ? Dialect::Merlin8 : *parseDialect(name);
    int count = 0;
    for (;
         std::getline(table, probe, '\t') && std::getline(table, source, '\t') && std::getline(table, bytes);
         ++count) {
      INFO(probe);
      const Assembly assembly = assembleBothWays(unescaped(source), {.dialect = dialect});
      CHECK(outcome(assembly) == bytes);
      CHECK(messages(assembly).empty());
      checkGuess(probe, unescaped(source), bytes);
    }
    CHECK(count >= least);
  }
}

TEST_CASE("Merlin 8's rules") {
  check(Dialect::Merlin,
        {{" LDA #1 + 2", "A901", "a blank ends the operand"},
         {" LDA $10 ,X", "A510", "a blank ends the operand"},
         {"A>B NOP\nA=B NOP\n DA A>B,A=B", "EAEA00800180", nullptr},
         {"INC MAC\n DFB 1\n <<<\n INC $10\n PMC INC", "E61001", nullptr},
         {"I MAC\nK NOP\n <<<\nO MAC\n I\n DA K\n I\n DA K\n <<<\nK RTS\n O", "60EA0180EA0480", nullptr},
         {"P MAC\n INX\nQ MAC\n INY\n <<<\n P\n Q", "E8C8C8", nullptr},
         {" DO 0\nM MAC\n INX\n <<<\n FIN\n M", "E8", nullptr},
         {" LUP 0\n NOP\n --^\n RTS", "60", nullptr},
         {" DA ]V\n]V = 1\n]V = 2", "0200", "last value"},
         {" XC\n XC\n LDAL $10\n MVN 1,2", "AD1000540102", "absolute in Merlin 8"},
         {" XC\n XC\n REP $30\n LDA #1\n CLC\n XCE\n LDA #1", "C230A9010018FBA901", "after any XCE"},
         {" SW\n SET R1,$1234\n LD @R1\n POPD @R2\n STP @R1\n NUL\n RTN", "11341241C2910D00", nullptr},
         {" LDA Z-1,X\nZ = 0", "BDFFFF", nullptr},
         {" NOP\n END\n junk", "EA", nullptr}});
}

TEST_CASE("what Merlin 8 rejects and Merlin32 accepts") {
  check(Dialect::Merlin, {{" LDA Z\n JMP *\nZ = Y+1\nY = $10", "A5114C0280", nullptr},
                          {"L: LDA #1;c\n  K: JMP L", "A9014C0080", nullptr},
                          {" DFB {1+2*3},2>1,2=1,%1_1, 4\n DA 'AB'", "07010003044142", nullptr},
                          {" ASC 8D,'A',\"B\"\n STRL 'A'\n LDA #1 + 2", "8D41C2010041A903", nullptr},
                          {" ADR $123456\n ADRL -1", "563412FFFFFFFF", nullptr},
                          {" MX %11\n LDA |1\n LDA <$1234\n LDAL $E10000,X\n LDA #^$123456\n MVN 1,2",
                           "AD0100A534BF0000E1A912540201", nullptr},
                          {"P NOP\n:a NOP\nQ BEQ :a", "EAEAF0FD", nullptr},
                          {"P BNE :a\nK = 1\n:a RTS", "D00060", nullptr},
                          {" NOP\n M 1;2\n NOP\n RTS\nM MAC\n DFB ]0\n <<<", "EA02EA60", nullptr},
                          {" NOP\n DO K\n INX\n INY\n ELSE\n DEX\n DEY\n FIN\nK = 1", "EAE8C8", nullptr},
                          {" STZ $10", "6410", "needs a 65C02"}});
}

TEST_CASE("EDASM's rules") {
  check(Dialect::Edasm, {{" ORG $300\nl DFB *,*\n DW *,*,L", "0000020304030003", nullptr},
                         {" ORG $300\n NOP\n NOP\n NOP\n ORG *-2\n RTS", "EA60EA", nullptr},
                         {"Z DS 2\nW DS 1\n ORG $300\n LDA W", "A502", nullptr},
                         {" NOP\n ORG $300\n RTS", "60", "these bytes are lost"},
                         {" ORG $300\n SW16\n LDI 1\n LDD R2\n BRL *\n LSL A", "2089F641620EFDFF0A", nullptr},
                         {" ORG $300\n DFB $30|1", "31", nullptr},
                         {" NOP", nullptr, "no default origin"},
                         {" ORG $300\n FAIL 2,'too big'", nullptr, "FAIL: too big"}});
}

TEST_CASE("S-C's rules") {
  check(Dialect::Sc, {{"NEW\nAUTO 3,1\n\tlda #1\nMAN\nSAVE X\nASM\n", "A901", nullptr},
                      {"1000 P NOP\n1010 .01 BNE .1", "EAD0FE", nullptr},
                      {" LDA >1\n LDA <$1234\n .DA <1,>2", "AD0100A53401000002000000", nullptr},
                      {" .MA M\n:1 BNE :1\n .AS /]1/\n .EM\n >M \"A, \"\n _M B", "D0FE412C20D0FE42", nullptr},
                      {" .OR $300\n .PH $1000\n .DA *\n .EP\n .DA *", "00100203", nullptr},
                      {" .AC 0\n .AC 1/AB/\n .AC 2/C/\n .AC /BCZ/", "2010005A", nullptr},
                      {" .OP 65816\n LDA >($10),Y\n MVN $10000,$20000", "B710540201", nullptr},
                      {" ASL  $10", "0A", "after two blanks"},
                      {" INC  $10", nullptr, "after two blanks"},
                      {" LDA #<1", nullptr, "/LABEL for the high byte"},
                      {" LDA -1", nullptr, "does not fit"},
                      {" .MA M\n .EM\n M", nullptr, "calls a macro as >M"}});
}

TEST_CASE("the dialect is recognised, and a guess that matters is never silent") {
  check(std::nullopt,
        {{" ORG $300\n MSB ON\n LDA #<$1234", "A912", nullptr},
         {" LDA #<$1234\n HEX 00", "A93400", nullptr},
         {"1000  LDA /$1234", "A912", nullptr},
         {"MSB MAC\n <<<\n MSB\n LDA #<$1234", "A934", nullptr},
         {" DO 0\n MSB ON\n FIN\n DA 1", "0100", nullptr},
         {" ORG $300\n LDA #<$1234", "A934", "--dialect edasm"},
         {" ORG $300\n PAGE\n LDA #>$1234", "A912", "--dialect edasm"},
         {" .ORG $300\n LDA #<$1234", "A912", "--dialect merlin"},
         {" LDA Z\nZ EQU 1", "A501", "3 in EDASM"},
         {" HEX 00\n MSB ON", nullptr, ":2:2: error: MSB is a directive of EDASM, but HEX on line 1"},
         {" .HS 00\n DSECT", nullptr, ":1:2: note: the mark of S-C"}});
}

TEST_CASE("errors name the place and the cause") {
  check(Dialect::Merlin,
        {{"WRITE NOP\n JMP WRTIE", nullptr,
          "source.s:2:6: error: unknown label 'WRTIE'; did you mean 'WRITE'?\n JMP WRTIE\n     ^"},
         {" BNE *+129", "D07F", nullptr},
         {" BNE *+130", nullptr, "out of range by 1 byte"},
         {" BNE *-126", "D080", nullptr},
         {" BNE *-130", nullptr, "out of range by 4 bytes"},
         {"L NOP\nL NOP", nullptr, "1:1: note: the first definition"},
         {"M MAC\n LDA ]2\n <<<\n M 1", nullptr, "4:2: note: in macro M, called here"},
         {"P NOP\n:a NOP\nQ NOP\n:a NOP\nR NOP\n BNE :a", nullptr, "local to 'Q'"},
         {"P = Q\nQ = P", nullptr, "depends on itself"},
         {" LDA E-S\nS NOP\nE NOP", nullptr, "count 3 bytes and then emit 2"},
         {" DO E-$8001\n NOP\n FIN\nE", nullptr, "still changes"},
         {"  DATA DFB 1\n  LDA #1", nullptr, "must start in column 1"},
         {"LDA #1", nullptr, "indent it"},
         {" NOP\nRTS", "EA", "indent it"},
         {" STA ($100),Y", nullptr, "needs a zero-page address"},
         {" LDA #“A”", nullptr, "typographic"},
         {" HEX 123", nullptr, "pairs"},
         {" ORG $FFFF\n NOP", "EA", nullptr},
         {" ORG $FFFF\n NOP\n NOP", nullptr, "runs past $FFFF"},
         {"K KBD", nullptr, "-D K=VALUE"},
         {" XYZ\n LDA\n STX 1,X", nullptr, "3:6: error: STX cannot take the form address,X"}});
}

TEST_CASE("runaway sources meet a stated limit") {
  check(Dialect::Merlin, {{"M MAC\n M\n <<<\n M", nullptr, "limit of 1000"},
                          {"M MAC\n M ]1]1\n <<<\n M 1", nullptr, "expand to more than"},
                          {" LUP 32768\n --^", "", nullptr},
                          {" LUP 32769\n --^", nullptr, "at most 32768"},
                          {" LUP 30000\n LUP 30000\n --^\n --^", nullptr, "limit of 1000000 lines"},
                          {" LUP 30000\n ORG 0\n DS $7000\n --^", nullptr, "limit of 16 MiB"}});
  CHECK(contains(messages(assembler::assemble("a.s", {.files = {{{"a.s", " PUT A"}}}})), "limit of 64"));
  CHECK(contains(messages(assembler::assembleText(" DFB " + std::string(100, '{'))), "limit of 64"));
}
