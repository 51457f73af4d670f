#include "tests/asm/helpers.h"
#include "tests/support/paths.h"

using namespace nibproof::test;
using namespace std::string_literals;

TEST_CASE("the published listings give their dumps") {
  const Sandbox box;
  const auto folder = sharedPath("listings/");
  if (!folder)
    return;
  for (const std::string name : {"dump35", "trkmove", "seekabs", "write-sample", "arm-mover"})
    CHECK(box.run({"asm", *folder + name + ".s", "--format", "hex"}).out ==
          readFile(*folder + name + ".hex"));
  CHECK(box.run({"asm", *folder + "dump35-edasm.s", "--dialect", "edasm", "--format", "hex"}).out ==
        readFile(*folder + "dump35.hex"));
}

TEST_CASE("each format holds the bytes and the load address, and reads back in") {
  const Sandbox box;
  box.write("two.s", " ORG $300\n LDA #K\n");
  const auto as = [&](const char* format) {
    return box.run({"asm", "two.s", "-D", "K=$2A", "--format", format, "-o", "-"}).out;
  };
  CHECK(as("bin") == "\xA9\x2A");
  CHECK(as("hex") == "300:A9 2A\n");
  CHECK(as("exec") == "CALL-151\n300:A9 2A\n3D0G\nBSAVE TWO,A$300,L$2\n");
  CHECK(as("dos") == "\0\3\2\0\xA9\x2A"s);
  CHECK(as("applesingle").substr(0, 8) == "\0\5\x16\0\0\2\0\0"s);
  for (const char* format : {"hex", "exec", "applesingle"})
    CHECK(box.run({"asm", box.write("again", as(format)), "--format", "hex"}).out == "300:A9 2A\n");
}

TEST_CASE("the listing shows the dialect, cycles, page penalties and CYC's total") {
  const Sandbox box;
  box.write("a.s", " ORG $3FA\n CYC\nL LDA $1001,X\n LDA $1000,X\n BNE L\n CYC OFF\n RTS\n");
  const Outcome result = box.run({"asm", "a.s", "-o", "/dev/null", "--listing", "-", "--symbols", "a.sym"});
  for (const char* part :
       {"dialect Merlin", "03FA: BD 01 10     4+         4", "03FD: BD 00 10     4          8",
        "0400: D0 F8        2/4*      10", "0402: 60           6               "}) {
    INFO(result.out << part);
    CHECK(contains(result.out, part));
  }
  CHECK(box.read("a.sym") == "L = $03FA\n");
}

TEST_CASE("files that a source names stay in the output folder") {
  const Sandbox box;
  box.write("a.s", " DFB 1\n SAV ../ONE\n DFB 2\n SAV /VOL/DIR/TWO\n DFB 3\n");
  box.write("out/keep", "");
  CHECK(box.run({"asm", "a.s", "-o", "out"}).status == 0);
  CHECK(box.shell("LC_ALL=C ls . out | xargs").out == ".: a.s out out: ONE TWO a.2.bin keep\n");
  CHECK(box.run({"asm", "a.s", "-o", "-"}).out == "\1\2\3");
  box.shell("ln -sf ../victim out/TWO");
  CHECK(box.run({"asm", "a.s", "-o", "out"}).status == 2);
  CHECK(box.shell("test -e victim").status != 0);
}

TEST_CASE("no input is overwritten, and an error leaves the old output") {
  const Sandbox box;
  box.write("inc.s", " NOP\n");
  box.write("a.s", " PUT INC\n");
  box.write("self.s", " NOP\n SAV self.s\n");
  box.write("bad.s", " LDA\n");
  box.write("old", "old");
  for (const std::vector<std::string>& arguments :
       {std::vector<std::string>{"asm", "a.s", "-o", "./inc.s"},
        {"asm", "self.s"},
        {"asm", "bad.s", "-o", "old"},
        {"asm", "a.s", "-o", "old", "--listing", "./old"},
        {"asm", "a.s", "-o", "old", "--listing", "missing/a.lst"}})
    CHECK(box.run(arguments).status == 2);
  CHECK(box.read("inc.s") + box.read("self.s") + box.read("old") == " NOP\n NOP\n SAV self.s\nold");
  box.shell("ln -s old link");
  CHECK(box.run({"asm", "a.s", "-o", "link"}).status == 0);
  CHECK(box.read("old") == "\xEA");
}

TEST_CASE("the dependency file names every file read") {
  const Sandbox box;
  box.write("my lib/inc.s", " NOP\n");
  box.write("a.s", " PUT INC\n");
  CHECK(box.run({"asm", "a.s", "-I", "my lib", "-o", "a.bin", "--depfile", "a.d"}).status == 0);
  CHECK(box.read("a.d") == "a.bin: a.s my\\ lib/inc.s\nmy\\ lib/inc.s:\n");
}

TEST_CASE("an installed command finds the library beside it") {
  const Sandbox box;
  box.write("usr/share/nibproof/stdlib/only.here.s", " DFB 7\n");
  box.write("a.s", " PUT ONLY.HERE\n");
  CHECK(box.shell("mkdir usr/bin && cp '" + commandPath() +
                  "' usr/bin && ln -s usr/bin/nibproof n && ./n asm a.s -o -")
            .out == "\7");
}
