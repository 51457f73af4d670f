// Merlin as people write it, and where Merlin 8 and Merlin32 part. Merlin32's bytes are from running 1.1.10.
#include "tests/asm/helpers.h"
#include "tests/support/paths.h"

#include <sstream>

using namespace nibproof;
using namespace nibproof::test;

TEST_CASE("the probes from public repositories give their own assembler's bytes") {
  std::istringstream table(readFile(projectPath("tests/asm/probes/merlin-wild.tsv")));
  std::string line;
  std::getline(table, line);
  int count = 0;
  for (; std::getline(table, line); ++count) {
    llvm::SmallVector<llvm::StringRef> fields;
    llvm::StringRef(line).split(fields, '\t');
    INFO(fields[0].str());
    const std::string source = unescaped(fields[2].str());
    CHECK(outcome(assembleBothWays(source, {.dialect = parseDialect(fields[1])})) == fields[3].str());
    CHECK(outcome(assembleBothWays(source)) == fields[3].str());
  }
  CHECK(count >= 15);
}

TEST_CASE("where Merlin 8 and Merlin32 differ, the flag or the source chooses, or else there is a warning") {
  struct Difference {
    std::string source;
    std::string merlin8;
    std::string merlin32;
    bool isFault = false;
  };
  const Difference differences[] = {
      {" BRK $42", "00", "0042"},
      {" STR 'AB',00", "02414200", "03414200"},
      {" XC\n XC\n MX %00\n CLC\n XCE\n LDX #1", "18FBA201", "18FBA20100"},
      {" LDA #\"--\"", "A90D", "A9AD"},
      {" XC\n XC\n LDAL $10", "AD1000", "AF100000"},
      {" XC\n XC\n MVN $12,$34", "541234", "543412"},
      {" ORG $310\n DFB *,*\n DA *,*", "101112031403", "101012031203"},
      {" DA -4/2,$FFFF+3/2", "FE7F0100", "FEFF0180"},
      {" LDA $FFFF+2", "A501", "AD0100"},
      {" ORG $300\nL DUM $10\n DEND\n DA L", "0003", "1000"},
      {" ASL A\nA = 5", "0A", "0605"},
      {" ASC 'A' 'B'", "41", "4142"},
      {"M MAC\n BCS S\nS DEY\nS <<<\n M", "B00188", "B00088"},
      // Merlin 8's bytes for these two follow from its source: within a macro, only its first run sets a
      // variable.
      {"M MAC\n]V EQU 1\n LDA #]V\n]V EQU 2\n LDA #]V\n <<<\n M", "A902A902", "A901A902"},
      {"]V = 7\nM MAC\n LDA #]V\n]V = ]1\n <<<\n M 1\n M 2", "A901A902", "A907A901"},
      {" ORG $300\n DS \\\n RTS", "60", std::string(512, '0') + "60", true},
      {"Z = 0\n LDA Z-1,X", "BDFFFF", "B5FF", true},
      {"K = #0\n LDA K", "A500", "A900", true},
      {" DCI 'AB',00", "41C200", "414280", true},
      {" FLS 'AZ 1'", "415A6071", "415A2031", true},
      {"P NOP\n:a NOP\nQ BEQ :a\n:a RTS", "EAEAF00060", "EAEAF0FD60", true},
      {" DO 0\n DO 1\n DFB 1\n ELSE\n DFB 2\n FIN\n FIN\n NOP", "EA", "02EA", true},
  };
  const char* warning = "choose with --dialect merlin8 or --dialect merlin32";
  for (const auto& [source, merlin8, merlin32, isFault] : differences) {
    const std::string only8 = source + "\n OBJ $300";
    const std::string beyond8 = source + "\nBRACES = {1}";
    check(Dialect::Merlin8,
          {{source.c_str(), merlin8.c_str(), nullptr}, {beyond8.c_str(), merlin8.c_str(), nullptr}});
    check(Dialect::Merlin32, {{source.c_str(), merlin32.c_str(), nullptr}});
    check(Dialect::Merlin,
          {{source.c_str(), merlin8.c_str(), warning},
           {only8.c_str(), merlin8.c_str(), nullptr},
           {beyond8.c_str(), (isFault ? merlin8 : merlin32).c_str(), isFault ? warning : nullptr}});
  }
  check(Dialect::Merlin, {{" OBJ $300\n BRK $42\n DFB {1}", "004201", warning},
                          {" BRK here we stop", "00", nullptr},
                          {"A = 5\n ASL A\n INC A", "0605E605", nullptr}});
}

TEST_CASE("a constant's name stands for a byte of text, as in Merlin32") {
  check(Dialect::Merlin32, {{"_ON = $9B\n ASC _ON,\"A\",_ON,8D", "9BC19B8D", nullptr},
                            {"W = $100\n ASC W", nullptr, "one byte"}});
}

TEST_CASE("a variable that labels a line of a macro is private, and one that is set is shared") {
  check(Dialect::Merlin,
        {{"]K NOP\nM MAC\n BCC ]K\n INX\n]K <<<\n M\n M", "EA9001E89001E8", nullptr},
         {"M MAC\n]K DEX\n BNE ]K\n <<<\n]K NOP\n M\n BNE ]K", "EACAD0FDD0FA", nullptr},
         {"M MAC\n]K NOP\n BNE ]K\n]K NOP\n BNE ]K\n <<<\n M\n M", "EAD0FDEAD0FDEAD0FDEAD0FD", nullptr},
         {"I MAC\n BCC ]K\n <<<\nO MAC\n I\n INX\n]K <<<\n O\n O", "9001E89001E8", nullptr},
         {"]V = 7\nM MAC\n]V = ]V+1\n LDA #]V\n <<<\n M\n M", "A908A909", nullptr},
         {"]N = 0\nM MAC\n]N = ]N+1\n <<<\n M\n M\n DFB ]N", "02", nullptr}});
}

TEST_CASE("Merlin32's looser forms") {
  check(Dialect::Merlin32,
        {{"T = $123456\n PEA #^#T\n PEA ##T\n PEA ^#T\n PEA <T", "F41200F45634F41200F45600", nullptr},
         {" MX %00\n LDA #\"  \"\n LDA #'A '\n LDA #>-1", "A9A0A0A94120A9FFFF", nullptr},
         {" ORG $300\n DA a%b,a[1],40COL\na%b NOP\na[1] NOP\n40COL NOP", "060307030803EAEAEA", nullptr},
         {" LDAL [$10],Y", "B710", nullptr},
         {"T.2 NOP", "EA", "this label cannot be used"},
         {" ASC 'A',\n DA 1,", "410100", nullptr},
         {"M MAC\n DFB ]1,]2\n <<<\n M 1; 2", "0102", nullptr},
         {" STR\n NOP", "00EA", "the text is missing"},
         {" DFB 1,,2", "0102", "a value is missing"},
         {"M MAC\n DFB ]1,]2\n <<<\n M 1", "01", "a value is missing"},
         {"M MAC\n ASC ]1\n <<<\n M 'A'8D'B C D'", "418D4220432044", nullptr}});
  check(Dialect::Merlin, {{"P NOP\n:a NOP\nQ NOP\n BNE :a", "EAEAEAD0FC", "but Merlin 8 does not"},
                          {"0300 NOP", nullptr, "if this is a listing"}});
  check(Dialect::Merlin8, {{"P NOP\n:a NOP\nQ NOP\n BNE :a", nullptr, "local to 'P'"}});
}

TEST_CASE("USE finds a file behind a prefix number, and takes its labels once") {
  const Sandbox box;
  box.write("Util.Macs.s", "K = 7\nM MAC\n DFB K\n <<<\n");
  const std::string main = box.write("main.s", " USE 4/Util.Macs\n USE 4:util.macs\n M\n");
  CHECK(outcome(assembler::assemble(main, {})) == "07");
}
