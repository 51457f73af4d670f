#include "asm/dialect/assemble.h"
#include "asm/isa/disassemble.h"
#include "tests/asm/helpers.h"

using namespace nibproof;
using namespace nibproof::input;
using namespace nibproof::test;
using namespace std::string_literals;

namespace {

std::string replaced(const std::string& text, char from, const std::string& to) {
  std::string result;
  for (char c : text)
    result += c == from ? to : std::string(1, c);
  return result;
}

} // namespace

TEST_CASE("a file gives the same bytes however it was saved") {
  const std::string clean = "* x\nL LDA #1 ;one\n ASC 'A'\n JMP L\n";
  std::string high;
  std::string little;
  std::string big;
  for (char c : clean) {
    high += static_cast<char>((c == '\n' ? '\r' : c) | 0x80);
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string& saved :
       {clean, high, high + "\0junk"s, "\x01\x09"s + static_cast<char>(high.size()) + '\0' + high, little,
        "\xFF\xFE" + little, "\xFE\xFF" + big, "\xEF\xBB\xBF" + clean, replaced(clean, '\n', "\r"),
        replaced(clean, '\n', "\r\n"), replaced(clean, ' ', "\t"), replaced(clean, ' ', "\xC2\xA0"),
        replaced(clean, ' ', "\xA0"), replaced(clean, 'x', "caf\xE9"), clean.substr(0, clean.size() - 1),
        clean + "\x1A", clean + "\0\0\0"s}) {
    INFO(saved);
    CHECK(outcome(assembler::assembleText(saved)) == "A901414C0080");
  }
}

TEST_CASE("tokenised S-C is read, with or without DOS's length") {
  const std::string lines = "\x0F\xE8\x03L\x81.AS\x81/\xC0\x03-/\0\x0A\xF2\x03\x87JMP\x81L\0"s;
  CHECK(outcome(assembler::assembleText(lines)) == "2D2D2D4C0008");
  CHECK(outcome(assembler::assembleText(static_cast<char>(lines.size()) + "\0"s + lines)) == "2D2D2D4C0008");
}

TEST_CASE("includes are found in any letter case, by volume, by -I, and after the source's own folder") {
  const Sandbox box;
  box.write("disk/LIB/One.S", " DFB 1\n");
  box.write("disk/src/T.TWO", " DFB 2\n");
  box.write("more/three.s#040000", " DFB 3\n");
  box.write("more/two.s", " DFB 9\n");
  const std::string main = box.write("disk/src/main.s", " PUT /VOLUME/lib/ONE\n USE two,D2\n PUT THREE\n");
  CHECK(outcome(assembler::assemble(main, {.includeDirs = {box.path("more")}})) == "010203");
  CHECK(contains(outcome(assembler::assemble(main, {})), "main.s:3:6: error: cannot find 'THREE'"));
  box.write("more/bad.s", " LDA\n");
  CHECK(contains(outcome(assembler::assemble(box.write("more/m.s", "\n PUT BAD"), {})),
                 "m.s:2:2: note: included here"));
}

TEST_CASE("EDASM's macros are files, and CHN does not return") {
  AssembleOptions options{.files = {{{"a.s", " MACLIB M/\n ORG $300\n TWO 1,'A'\n TWO 2,3\n CHN B\n RTS"},
                                     {"M/TWO", "L&X DFB &1,&2,&0"},
                                     {"B", " DW L2"}}}};
  CHECK(outcome(assembler::assemble("a.s", options)) == "0141020203020303");
}

TEST_CASE("the program describes statements, symbols, annotations and run addresses") {
  const Assembly assembly = assembler::assembleText(
      "M MAC\n LDA ]1,X\n <<<\n ORG $300\nP SEI ;@ entry\n* ;@ assume C = 0\n:a M $10\n"
      " ORG $1000\nB DS 2\nK = 5\n DO 0\n;@ entry\n FIN\n");
  const Program& program = assembly.program;
  REQUIRE(program.statements.size() == 3);
  CHECK(program.statements[1].text == "LDA $10,X");
  CHECK(program.statements[1].fromMacro);
  CHECK(program.statements[1].loc.line == 7);
  CHECK(program.statements[1].loc.column == 4);
  CHECK(program.statements[2].kind == Statement::Kind::Reserved);
  REQUIRE(program.annotations.size() == 2);
  CHECK(program.annotations[0].loc.column == 10);
  CHECK(program.annotations[1].text == "assume C = 0");
  CHECK(program.annotations[1].address == 0x301);
  CHECK(program.findSymbol(":a", "P")->value == 0x301);
  CHECK(program.findSymbol("B")->isLabel);
  CHECK(!program.findSymbol("K")->isLabel);
  REQUIRE(program.segments.size() == 2);
  CHECK(program.segments[1].origin == 0x1000);
  CHECK(assembly.outputs.size() == 1);
}

TEST_CASE("a shifted origin moves code, but not page zero, dummy sections or bare space") {
  const std::string source = " DUM $200\nD DS 1\n DEND\n ORG $10\nZ NOP\n ORG $2000\nB DS 1\n ORG $300\nL DA "
                             "L,D,Z,B\n ERR *-1!L&$FF00";
  CHECK(outcome(assembler::assembleText(source, {.originShift = 5})) == "EA000503000210000020");
  CHECK(assembler::assembleText(source, {.originShift = 0xFF}).guardFailed());
  CHECK(!assembler::assembleText(" LDA").guardFailed());
}

TEST_CASE("the loader tells sources, dumps and binaries apart") {
  const AssembleOptions options{.files = {{{"d", "CALL-151\n300:A9 1\n:60\n0400- EA\n3D0G\n"},
                                           {"slip", "300:A9 0G\n"},
                                           {"b", "\xA9\0\x60"s},
                                           {"s.s", "FACE: DB 10\n JMP FACE\n"}}}};
  const Assembly dump = load("d", std::nullopt, options);
  CHECK(outcome(dump) == "A90160EA");
  CHECK(dump.program.segments.at(1).origin == 0x400);
  CHECK(contains(outcome(load("d", 0x800, options)), "its own origin, $0300"));
  CHECK(contains(outcome(load("slip", std::nullopt, options)), "slip:1:8: error: expected a byte"));
  CHECK(load("b", 0x900, options).program.segments.at(0).origin == 0x900);
  CHECK(contains(outcome(load("b", std::nullopt, options)), "--origin"));
  CHECK(contains(outcome(load("b", 0xFFFE, options)), "run past $FFFF"));
  CHECK(outcome(load("s.s", 0x900, options)) == "0A4C0009");
}

TEST_CASE("each documented opcode assembles from its disassembly") {
  for (const auto& [cpu, expected] :
       {std::pair{Cpu::Nmos6502, 151}, {Cpu::Cmos65C02, 178}, {Cpu::W65816, 256}}) {
    int count = 0;
    for (unsigned code = 0; code < 256; ++code) {
      std::vector<uint8_t> bytes = {static_cast<uint8_t>(code), 0x12, 0x34, 0x56};
      const Opcode& opcode = decode(cpu, bytes[0]);
      if (opcode.op == Op::Invalid)
        continue;
      ++count;
      bytes.resize(opcode.size);
      std::string text = disassemble(cpu, 0x8000, bytes);
      if (opcode.size == 4)
        text.insert(4, ">");
      INFO(text);
      // The ^ is beyond Merlin 8, whose MVN has its operands the other way round.
      CHECK(outcome(assembler::assembleText("K = ^0\n MX %11\n " + text)) == hexBytes(bytes));
    }
    CHECK(count == expected);
  }
}
