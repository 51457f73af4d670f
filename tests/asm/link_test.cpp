// REL modules. The bytes are worked out from the 6502's opcodes and the modules' lengths.
#include "tests/asm/helpers.h"

using namespace nibproof;
using namespace nibproof::test;

namespace {

Assembly linked(const std::string& main, const std::string& other, uint32_t origin = 0x300) {
  return assembleBothWays(main,
                          {.modules = {"other.s"}, .files = {{{"other.s", other}}}, .defaultOrigin = origin});
}

} // namespace

TEST_CASE("a module takes its external labels from -D") {
  const std::string source = " REL\nFAR EXT\nZ EXD\n EXT UNUSED,LOW\nL JSR FAR\n LDA Z\n LDA LOW\n LDA L";
  const Assembly assembly =
      assembleBothWays(source, {.defines = {"FAR=$FDED", "Z=6", "LOW=7"}, .defaultOrigin = 0x10});
  CHECK(outcome(assembly) == "20EDFDA506AD0700AD1000");
  CHECK(messages(assembly).empty());
  CHECK(contains(messages(assembleBothWays(source, {.defaultOrigin = 0x300})),
                 "source.s:5:7: error: 'FAR' is external and has no value; give it with -D FAR=ADDRESS"));
}

TEST_CASE("modules follow each other and share only their entries") {
  const Assembly assembly =
      linked(" REL\nB EXT\nA ENT\nL JSR B\n JMP L", " REL\n EXT A\n ENT B\nL NOP\nB JSR A\n JMP L");
  CHECK(outcome(assembly) == "2007034C0003EA2000034C0603");
  CHECK(assembly.outputs.size() == 1);
  CHECK(assembly.inputs() == std::vector<std::string>{"source.s", "other.s"});
  CHECK(assembly.program.lineText(assembly.program.statements.back().loc) == " JMP L");
  CHECK(assembly.program.statements.back().loc.file == 1);

  CHECK(contains(outcome(linked(" REL\nL EXT\n JMP L", " REL\nL RTS")), "'L' is external and has no value"));
  CHECK(contains(outcome(linked(" REL\nL ENT\n RTS", " REL\nL ENT\n RTS")),
                 "other.s:2:1: error: 'L' is already an entry of source.s"));
  CHECK(contains(outcome(linked(" REL\n RTS", " REL\n RTS", 0xFFFF)), "leaves it no room"));
  CHECK(
      contains(outcome(linked(" REL\nL EXT\n DO L-$301\n NOP\n FIN", " REL\nL ENT\n RTS")), "still change"));
  CHECK(outcome(linked(" REL\n EXTRN far\n MSB ON\n JMP far", " REL\n DEF FAR\nFAR RTS")) == "4C030360");
}

TEST_CASE("an annotation means its own module's labels") {
  const Program program = linked(" REL\nSLOT = 1\n RTS", " REL\nSLOT = 2\n RTS ;@ assume SLOT = $60").program;
  REQUIRE(program.annotations.size() == 1);
  CHECK(program.findSymbol("SLOT", program.annotations[0].scope)->value == 2);
  CHECK(program.findSymbol("SLOT")->value == 1);
}

TEST_CASE("OMF is out of scope, and says so") {
  check(Dialect::Merlin, {{" REL\n RTS", "60", "give its address with --origin"},
                          {" REL\n TYP NDA\n RTS", "60", "OMF, which nibproof does not write"},
                          {" ASM main.s", nullptr, "writes no OMF"},
                          {"ASM MAC\n NOP\n <<<\n ASM", "EA", nullptr}});
}

TEST_CASE("asm, check and run take modules, from flags and from nibproof.toml") {
  const Sandbox box;
  box.write("main.s", " REL\nSET EXT\n JSR SET\n RTS\n");
  box.write("set.s", " REL\nSET ENT\n LDA #$2A\n RTS\n");
  CHECK(box.run({"asm", "main.s", "--link", "set.s", "--origin", "0x900", "--format", "hex"}).out ==
        "900:20 04 09 60 A9 2A 60\n");
  CHECK(box.run({"run", "main.s", "--link", "set.s", "--origin", "0x900"}).status == 0);
  CHECK(contains(box.run({"asm", "main.s", "--link", "gone.s"}).err, "gone.s"));
  CHECK(contains(box.run({"asm", "main.s", "--format", "omf"}).err, "does not write OMF"));

  // JSR takes 6 cycles, LDA 2 and RTS 6.
  box.write("timed.s", " REL\nSET EXT\nGO ;@ entry\nFROM JSR SET\nTO RTS\n");
  const auto checkCycles = [&](const std::string& cycles) {
    box.write("nibproof.toml", "[[check]]\nsource = 'timed.s'\nlink = ['set.s']\norigin = 0x900\n"
                               "dialect = 'merlin32'\ncycles = ['FROM..TO=" +
                                   cycles + "']\n");
    return box.run({"check"}).status;
  };
  CHECK(checkCycles("14") == 0);
  CHECK(checkCycles("15") == 1);
}
