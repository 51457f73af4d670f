// Binaries with what ld65, ACME and 64tass really write about them.
#include "tests/asm/helpers.h"

#include <random>

using namespace nibproof;
using namespace nibproof::test;

namespace {

struct Toolchain {
  const char* name;
  const char* head; ///< Up to the writer, which is loaded after one RTS and runs at $300.
  const char* call; ///< Of the macro.
  const char* tail;
  const char* build;
  std::vector<std::string> debug;
};

const std::array<Toolchain, 4> kToolchains = {{
    {"ca65",
     ".macro wait\n pha\n pla\n.endmacro\n.org $800\n rts\n.org $300\n",
     " wait",
     "",
     "ca65 -g w.s && ld65 -t none --dbgfile w.dbg -o w.bin w.o",
     {"w.dbg"}},
    {"ACME",
     "!macro wait {\n pha\n pla\n}\n*=$800\n rts\n!pseudopc $200+256 {\n",
     " +wait",
     "}\n",
     "acme -r w.rep -l w.sym -f cbm -o w.bin w.s",
     {"w.rep", "w.sym"}},
    {"ACME",
     "!macro wait {\n pha\n pla\n}\n*=$800\n rts\n!pseudopc $200+256 {\n",
     " +wait",
     "}\n",
     "acme -r w.rep -f plain -o w.bin w.s",
     {"w.rep"}},
    {"64tass",
     "wait .macro\n pha\n pla\n.endm\n*=$800\n rts\n.logical $300\n",
     " #wait",
     ".here\n",
     "64tass -q --apple-ii -L w.lst -l w.lbl -o w.bin w.s",
     {"w.lst", "w.lbl"}},
}};

/// The second store is on line 21, or 22 with `extra`.
std::string writerFor(const Toolchain& tools, const std::string& extra = "") {
  return std::string(tools.head) +
         "write: sei ;@ entry\n;@ assume [$1000] = $FF\n lda $C08D,x\n lda $C08E,x\n lda #$D5\n sta $C08F,x\n"
         " ora $C08C,x\n" +
         tools.call + "\n jsr done\n\n nop\n" + extra +
         " lda #$AA\n;@ cycles write..write+1 = 2\n sta $C08D,x\n ora $C08C,x\n jsr done\n jsr done\n lda "
         "$C08E,x\n"
         " lda $C08C,x\ndone: rts\n" +
         tools.tail;
}

std::string slowWriterFor(const Toolchain& tools) { return writerFor(tools, " nop\n"); }

void build(const Sandbox& box, const Toolchain& tools, const std::string& source) {
  box.write("w.s", source);
  const Outcome built = box.shell(tools.build);
  INFO(built.out << built.err);
  REQUIRE(built.status == 0);
}

Outcome checkBuilt(const Sandbox& box, const Toolchain& tools, std::vector<std::string> flags = {}) {
  flags.insert(flags.begin(), {"check", "w.bin"});
  for (const std::string& file : tools.debug)
    flags.insert(flags.end(), {"--debug", file});
  Outcome outcome = box.run(flags);
  outcome.out += outcome.err;
  return outcome;
}

} // namespace

TEST_CASE("a binary is checked where it runs, with its labels, its annotations and its source lines") {
  const Toolchain& tools = kToolchains[GENERATE(0, 1, 2, 3)];
  const Sandbox box;
  build(box, tools, writerFor(tools));
  const Outcome right = checkBuilt(box, tools);
  INFO(tools.build << "\n" << right.out);
  const Assembly assembly = input::load(box.path("w.bin"), {}, {.debugFiles = {box.path(tools.debug[0])}});
  REQUIRE(assembly.ok());
  CHECK(assembly.program.findSymbol("write")->value == 0x300);
  CHECK(assembly.program.annotations.size() == 3);
  CHECK(assembly.program.segments.front().origin == 0x800);
  CHECK(right.status == 0);

  build(box, tools, slowWriterFor(tools));
  const Outcome wrong = checkBuilt(box, tools);
  INFO(wrong.out);
  CHECK(wrong.status == 1);
  CHECK(contains(wrong.out, "w.s:22:2: error: 34 cycles between nibbles"));
  CHECK(contains(checkBuilt(box, tools, {"--fix"}).out, "--fix cannot change"));
}

TEST_CASE("a debug file from another build is an error") {
  const Toolchain& tools = kToolchains[GENERATE(0, 1, 3)];
  const Sandbox box;
  build(box, tools, writerFor(tools));
  const std::string good = box.read("w.bin");
  std::string patched = good;
  patched[patched.find("\xA9\xAA") + 1] = '\xAB';
  for (const std::string& other : {patched, good + '\x60', good.substr(0, good.size() - 1), '\xEA' + good}) {
    box.write("w.bin", other);
    const Outcome outcome = checkBuilt(box, tools);
    INFO(tools.name << "\n" << outcome.out);
    CHECK(outcome.status == 2);
    CHECK(contains(outcome.out, "does not match w.bin"));
  }
}

TEST_CASE("init finds a binary with its debug file, and the source alone gets one message") {
  const Toolchain& tools = kToolchains[GENERATE(0, 1, 3)];
  const Sandbox box;
  build(box, tools, writerFor(tools));
  REQUIRE(box.run({"init"}).status == 0);
  CHECK(contains(box.read("nibproof.toml"), "source = \"w.bin\"\ndebug = [\"" + tools.debug[0]));
  CHECK(box.run({"check"}).status == 0);
  const Assembly source = input::load(box.path("w.s"), {}, {});
  REQUIRE(source.diagnostics.size() == 1);
  CHECK(contains(source.diagnostics[0].message, std::string("this is ") + tools.name + " source"));
  CHECK(contains(
      outcome(input::load("b.asm", {}, {.files = {{{"b.asm", "ORG &800\n.start\n LDA &C08C,X\n"}}}})),
      "this is BeebAsm source"));
}

TEST_CASE("each part that runs at one address is checked") {
  const Toolchain& tools = kToolchains[1];
  std::string second = slowWriterFor(tools).substr(std::string(tools.head).rfind("!pseudopc"));
  for (const std::string label : {"write", "done"})
    for (size_t at = 0; (at = second.find(label, at)) != std::string::npos; ++at)
      second.insert(at + label.size(), "2");
  const Sandbox box;
  build(box, tools, writerFor(tools) + second);
  const Outcome outcome = checkBuilt(box, tools);
  INFO(outcome.out);
  CHECK(contains(outcome.out, "write proved"));
  CHECK(contains(outcome.out, "write2 violated"));
}

TEST_CASE("an overlay is checked if it bears on the disk, and named in a note if not") {
  const Sandbox box;
  box.write("w.cfg",
            "MEMORY { M: start=$800, size=$800; A: start=$2000, size=$100; B: start=$2000, size=$100; }\n"
            "SEGMENTS { CODE: load=M, type=rw; OA: load=A, type=rw; OB: load=B, type=rw; }\n");
  Toolchain tools = kToolchains[0];
  tools.build = "ca65 -g w.s && ld65 -C w.cfg --dbgfile w.dbg -o w.bin w.o";
  const auto check = [&](const std::string& overlay) {
    build(box, tools,
          "write: sei\n lda $C08D,x\n lda $C08E,x\n lda #$D5\n sta $C08F,x\n cmp $C08C,x\ncount: ldy #4\n"
          ": dey\n bne :-\n nop\n sta $C08D,x\n cmp $C08C,x\n ldy #5\n: dey\n bne :-\n lda $C08E,x\n rts\n"
          ".segment \"OA\"\none: jmp write\n.segment \"OB\"\ntwo:" +
              overlay);
    return checkBuilt(box, tools);
  };
  const Outcome harmless = check(" inc $300\n rts\n");
  CHECK(harmless.status == 0);
  CHECK(contains(harmless.out, "not checked: 1 overlay"));
  CHECK(contains(check(" lda #3\n sta count+1\n jmp write\n").out, "27 cycles between nibbles"));
  CHECK(contains(check(" ldx #$EF\n sta $C000,x\n rts\n").out, "two violated"));
}

TEST_CASE("resident code is checked only with an overlay that it reads") {
  const Sandbox box;
  build(box, kToolchains[1],
        "*=$800\nwrite ldy count\n sei\n lda $C08D,x\n lda #$D5\n sta $C08F,x\n cmp $C08C,x\n nop\n nop\n- "
        "dey\n bne -\n"
        " sta $C08D,x\n cmp $C08C,x\n jsr idle\n jsr idle\n lda $C08E,x\nidle rts\n"
        "!pseudopc $2000 {\ncount !byte 4\n}\n!pseudopc $2000 {\n !byte 4\n}\n");
  const Outcome outcome = checkBuilt(box, kToolchains[1]);
  INFO(outcome.out);
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.out, "2 routines proved"));
}

TEST_CASE("an overlay is checked if an index may carry a resident read into it") {
  const Sandbox box;
  build(
      box, kToolchains[1],
      "*=$800\nwrite ldy #1\n lda count-1,y\n tay\n sei\n lda $C08D,x\n lda #$D5\n sta $C08F,x\n cmp "
      "$C08C,x\n"
      " nop\n nop\n- dey\n bne -\n sta $C08D,x\n cmp $C08C,x\n jsr idle\n jsr idle\n lda $C08E,x\nidle rts\n"
      "!pseudopc $2000 {\ncount !byte 4\n}\n!pseudopc $2000 {\n !byte 5\n}\n");
  CHECK(contains(checkBuilt(box, kToolchains[1]).out, "37 cycles between nibbles"));
}

TEST_CASE("only the annotations of lines that were assembled count") {
  const Sandbox box;
  box.write("w.s", ".if 0\n;@ exit\n nop\n.else\n;@ entry\n nop\n.endif\n; nop ;@ exit\n"
                   ".macro m\n nop ;@ allow write-tail\n.endmacro\n m\n m\n.proc p\n@l: rts\nin: rts\nsep: "
                   "sec\n.endproc\n");
  REQUIRE(box.shell(kToolchains[0].build).status == 0);
  const AssembleOptions options{.debugFiles = {box.path("w.dbg")}};
  const Assembly assembly = input::load(box.path("w.bin"), {}, options);
  std::string all;
  for (const Annotation& annotation : assembly.program.annotations)
    all += annotation.text + " " + hexWord(annotation.address) + ";";
  CHECK(all == "allow write-tail $1001;allow write-tail $1002;entry $1000;");
  CHECK(contains(messages(assembly), "w.s:8:1: warning: this annotation is ignored"));
  CHECK(assembly.program.findSymbol("@l", "p")->value == 0x1003);
  CHECK(assembly.program.findSymbol("p::in")->value == 0x1004);
  box.write("w.s", "\n" + box.read("w.s"));
  CHECK(contains(outcome(input::load(box.path("w.bin"), {}, options)), "has changed since"));
}

TEST_CASE("code whose run address nothing shows is left out, and an error if it uses the disk") {
  const Sandbox box;
  box.write("o.inc", ".org $20EC\n");
  for (const char* move : {".if 1\n.org $20EC\n.endif\n", ".include \"o.inc\"\n",
                           ".macro at n\n.org n\n.endmacro\n at $20EC\n"}) {
    INFO(move);
    build(box, kToolchains[0], std::string("start: rts\n") + move + " rts\n");
    CHECK(contains(checkBuilt(box, kToolchains[0]).out, "cannot tell where this code runs"));
    build(box, kToolchains[0], std::string("start: rts\n") + move + "named: rts\n");
    CHECK(input::load(box.path("w.bin"), {}, {.debugFiles = {box.path("w.dbg")}}).program.byteAt(0x20EC) ==
          0x60);
  }
  // In each, the code runs at $20EC, and a label or a value says otherwise.
  for (const char* source :
       {".macro at\n.org $20EC\n rts\n.endmacro\nstart: rts\nimage: at\n",
        ".macro at\n.org $20EC\n.endmacro\nstart: rts\nimage: at\n rts\n",
        ".macro at\n.org $20EC\n nop\n.reloc\n.endmacro\nstart: rts\n at\nafter: rts\n",
        "start: rts\nimage:\n.include \"o.inc\"\n rts\n", ".data\n.org $20EB\nfirst: rts\n.code\n rts\n",
        "start: rts\n.data\n.org $20EB\nfirst: rts\n.code\n rts\n",
        ".define AT .org\nstart: rts\n AT $20EC\n rts\n",
        "start: rts\nBASE .set $20EC\n.org BASE\n rts\nBASE .set $2000\n"}) {
    INFO(source);
    build(box, kToolchains[0], source);
    CHECK(contains(checkBuilt(box, kToolchains[0]).out, "cannot tell where this code runs"));
  }
  for (const char* move : {"* = $20EC\n", "RUN=$20EC\n*=RUN\n"}) {
    build(box, kToolchains[0], std::string(".feature pc_assignment\nstart: rts\n") + move + " rts\n");
    CHECK(input::load(box.path("w.bin"), {}, {.debugFiles = {box.path("w.dbg")}}).program.byteAt(0x20EC) ==
          0x60);
  }
  for (const auto& [code, level] :
       {std::pair{" nop\n", "warning"}, {" sta $C08F,x\n", "error"}, {";@ entry\n nop\n", "error"}}) {
    build(box, kToolchains[0], std::string("start: nop\n.include \"o.inc\"\n") + code + " rts\n");
    const Outcome outcome = checkBuilt(box, kToolchains[0], {"--entry", "start"});
    CHECK(contains(outcome.out, level + std::string(": cannot tell where this code runs")));
    CHECK(outcome.status != 0);
  }
}

TEST_CASE("a !pseudopc that the report does not place is an error") {
  const Sandbox box;
  box.write("r.a", " rts\n");
  for (const char* source :
       {"!macro m {\n!pseudopc $20EC {\n rts\n}\n}\n +m\n",
        "!macro m {\n!pseudopc $20EC {\n rts\n}\n}\n nop : +m\n",
        "!for i,1,1 {\n!pseudopc $20EC {\n rts\n}\n}\n", "!if 1 { !pseudopc $20EC {\n rts\n} }\n",
        " nop : !pseudopc $20EC {\n rts\n}\n", "!pseudopc $20EC { !source \"r.a\"\n}\n",
        "!pseudopc $20EC { !source \"r.a\" }\n", "!pseudopc $20EC {\n nop\n} : !source \"r.a\"\n nop\n",
        "!macro m .a {\n!pseudopc .a {\n rts\n}\n}\n!macro m {\n nop\n}\n +m $20EC\n",
        "!macro m .a {\n!pseudopc .a {\n rts\n}\n}\n +m($20EC)\n",
        "!for i,1,1 {\n!pseudopc $20EC {\n rts }\n nop }\n",
        "!for i,1,1 {\n nop\n!pseudopc $20EC {\n rts\n} }\n"}) {
    INFO(source);
    build(box, kToolchains[1], std::string("*=$800\n") + source);
    const Outcome outcome = checkBuilt(box, kToolchains[1]);
    CHECK(outcome.status == 2);
    CHECK(contains(outcome.out, "cannot tell where"));
  }
  Toolchain old = kToolchains[1];
  old.build = "acme --dialect 0.94.6 -r w.rep -l w.sym -f cbm -o w.bin w.s";
  build(box, old, "*=$800\n!pseudopc $20EC\n rts\n!realpc\n");
  CHECK(contains(checkBuilt(box, old).out, "give the !pseudopc a block in braces"));
}

TEST_CASE("a !pseudopc ends at its own brace, though the report lacks the start of an inner block") {
  const Sandbox box;
  box.write("r.a", " nop\n");
  for (const char* inner :
       {"!if 1 { !source \"r.a\" }\n", "!if 1 { !source \"r.a\"\n}\n",
        "!if 1 { !source \"r.a\" } else { !source \"q.a\" }\n", "!if 0 {\n} else { !source \"r.a\" }\n"}) {
    INFO(inner);
    build(box, kToolchains[1], std::string("*=$800\n inx\n!pseudopc $20EC {\n iny\n") + inner + " rts }\n");
    const AssembleOptions options{.debugFiles = {box.path("w.rep")}};
    CHECK(input::load(box.path("w.bin"), {}, options).program.byteAt(0x20EE) == 0x60);
  }
  build(box, kToolchains[1], "*=$800\n!pseudopc $20EC {\n!if 1 { !source \"r.a\" }\n rts\n}\n");
  box.write("w.s", "\n" + box.read("w.s"));
  CHECK(contains(checkBuilt(box, kToolchains[1]).out, "the source has changed"));
  REQUIRE(box.shell("rm w.s").status == 0);
  CHECK(contains(checkBuilt(box, kToolchains[1]).out, "the source is not found"));
}

TEST_CASE("a listing may have other tab stops, and may leave code out") {
  const Sandbox box;
  Toolchain tools = kToolchains[3];
  tools.build = "64tass -q --apple-ii --tab-size=4 -L w.lst -l w.lbl -o w.bin w.s";
  build(box, tools, writerFor(tools) + ".proff\n sta $C08F,x\n lda $C08C,x\n.pron\n rts\n");
  const Outcome outcome = checkBuilt(box, tools);
  INFO(outcome.out);
  CHECK(contains(outcome.out, "write proved"));
  CHECK(contains(outcome.out, "seem to use the disk but have no source lines"));
}

TEST_CASE("labels alone give names and an origin") {
  const Sandbox box;
  box.write(
      "w.s",
      "*=$2340\nstart jsr one\n jsr two\n rts\none dex\n bne one\n rts\ntwo dey\nback bne back\n rts\n");
  REQUIRE(box.shell("acme -f plain -o w.bin -l w.sym --vicelabels w.vs w.s").status == 0);
  box.write("w.beeb", "[{'.start':9024L,'.one':9031L,'.two':9035L,'.two.back':9036L}]\n");
  for (const char* file : {"w.sym", "w.vs", "w.beeb"}) {
    const AssembleOptions options{.debugFiles = {box.path(file)}};
    const Assembly assembly = input::load(box.path("w.bin"), {}, options);
    INFO(file << messages(assembly));
    REQUIRE(assembly.ok());
    CHECK(assembly.program.segments[0].origin == 0x2340);
    CHECK(assembly.program.findSymbol("two")->value == 0x234B);
    CHECK(contains(outcome(input::load(box.path("w.bin"), 0x800, options)), "does not match"));
  }
  box.write("old.sym", "start = $2340\none = $2348\ntwo = $234C\n");
  CHECK(contains(outcome(input::load(box.path("w.bin"), 0x2340, {.debugFiles = {box.path("old.sym")}})),
                 "it names 0"));
}

TEST_CASE("a binary may come in pieces") {
  const AssembleOptions both{.files = {{{"a.bin", "\x20\x01\x09\x60"}, {"b.bin", "\xEA\x60"}}},
                             .pieces = {"b.bin@$901"}};
  CHECK(input::load("a.bin", 0x800, both).program.byteAt(0x902) == 0x60);
  CHECK(contains(outcome(input::load("a.bin", 0x8FF, both)), "there are bytes at $0901 already"));
}

TEST_CASE("a damaged debug file gives an error or a program whose lines exist") {
  const Toolchain& tools = kToolchains[GENERATE(0, 1, 3)];
  const Sandbox box;
  build(box, tools, writerFor(tools));
  const std::string whole = box.read(tools.debug[0]);
  std::mt19937 random(1);
  for (int turn = 0; turn < 300; ++turn) {
    std::string text = whole;
    for (int edit = 0; edit < 3; ++edit)
      text.replace(random() % text.size(), random() % 3,
                   std::string(random() % 6, "09f,=\n {}"[random() % 9]));
    const std::string path = box.path("bad");
    const Assembly assembly =
        input::load(box.path("w.bin"), {}, {.files = {{{path, text}}}, .debugFiles = {path}});
    for (const Statement& statement : assembly.program.statements)
      REQUIRE(statement.loc.file < assembly.program.files.size());
    REQUIRE((!assembly.ok() || !assembly.program.segments.empty()));
  }
}
