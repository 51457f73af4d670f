// IMAGE:PATH, and `nibproof disk ls`, `get` and `put`, as a user runs them.
#include "tests/media/helpers.h"

using namespace nibproof;
using namespace nibproof::test;

namespace {

std::string succeed(const Sandbox& box, const std::vector<std::string>& arguments) {
  const Outcome outcome = box.run(arguments);
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

std::string withHighBits(std::string text) {
  for (char& character : text)
    character = static_cast<char>(character | 0x80);
  return text;
}

/// Two nibbles, `cycles` apart if that is 32 or 34.
std::string writerOf(int cycles) {
  return std::string(" ORG $300\nW LDA $C08D,X\n LDA $C08E,X\n LDA #$FF\n STA $C08F,X\n CMP $C08C,X\n JSR R\n"
                     " PHA\n PLA\n NOP\n NOP\n") +
         (cycles == 34 ? " NOP\n" : "") +
         " STA $C08D,X\n CMP $C08C,X\n JSR R\n JSR R\n LDA $C08E,X\n LDA $C08C,X\nR RTS\n";
}

} // namespace

TEST_CASE("sources assemble from an image, with their includes") {
  const Sandbox box;
  succeed(box, {"disk", "new", "d.woz", "--filesystem", "dos"});
  box.write("main", withHighBits(" ORG $300\r PUT PART\r USE MACS\r RTS\r"));
  box.write("part.txt", " LDA #1\n");
  box.write("macs", withHighBits(" NOP\r"));
  succeed(box, {"disk", "put", "main", "d.woz:MY MAIN", "--origin", "$901"});
  succeed(box, {"disk", "put", "part.txt", "d.woz:T.PART"});
  succeed(box, {"disk", "put", "macs", "d.woz:MACS.S", "--origin", "$901"});
  succeed(box, {"asm", "d.woz:my main", "--depfile", "deps"});
  CHECK(box.read("my main.bin") == "\xA9\x01\xEA\x60");
  CHECK(contains(box.read("deps"), ": d.woz\n"));
  CHECK(succeed(box, {"disk", "get", "d.woz:T.PART", "-"}) == withHighBits(" LDA #1\r"));
  CHECK(succeed(box, {"disk", "get", "d.woz:T.PART", "-", "--format", "text"}) == " LDA #1\n");

  succeed(box, {"disk", "new", "p.2mg", "--filesystem", "prodos", "--name", "Work"});
  box.write("top.s", " PUT near\n PUT /WORK/LIB/FAR\n PUT PART\n");
  box.write("near.s", " INX\n");
  box.write("far.s", " INY\n");
  succeed(box, {"disk", "put", "top.s", "p.2mg:SRC/", "--type", "TXT"});
  succeed(box, {"disk", "put", "near.s", "p.2mg:SRC", "--type", "TXT"});
  succeed(box, {"disk", "put", "far.s", "p.2mg:LIB/FAR.S", "--type", "TXT"});
  CHECK(succeed(box, {"asm", "p.2mg:src/top.s", "-I", "d.woz:", "-o", "-"}) == "\xE8\xC8\xA9\x01");
  box.write("p.2mg:src/top.s", " DEX\n");
  CHECK(succeed(box, {"asm", "p.2mg:src/top.s", "-o", "-"}) == "\xCA");
}

TEST_CASE("put takes each of our outputs, and the catalog gives the address back") {
  const Sandbox box;
  box.write("w.s", writerOf(32));
  box.write("sys.s", " RTS\n");
  succeed(box, {"disk", "new", "p.dsk", "--filesystem", "prodos"});
  const std::string code = succeed(box, {"asm", "w.s", "-o", "-"});
  for (const std::string format : {"bin", "dos", "applesingle"})
    succeed(box, {"asm", "w.s", "--format", format, "-o", format.substr(0, 3)});
  succeed(box, {"disk", "put", "w.s", "p.dsk"});
  succeed(box, {"disk", "put", "bin", "p.dsk", "--origin", "$300"});
  succeed(box, {"disk", "put", "dos", "p.dsk"});
  succeed(box, {"disk", "put", "app", "p.dsk"});
  succeed(box, {"disk", "put", "sys.s", "p.dsk:D/GO", "--type", "SYS"});
  CHECK(succeed(box, {"disk", "ls", "p.dsk"}) == "p.dsk: ProDOS volume /BLANK, 136704 bytes free\n"
                                                 " BIN $0300       40  W\n"
                                                 " BIN $0300       40  BIN\n"
                                                 " BIN $0300       40  DOS\n"
                                                 " BIN $0300       40  APP\n"
                                                 " DIR                 D/\n"
                                                 " SYS $2000        1  D/GO\n");
  for (const std::string name : {"W", "BIN", "DOS", "APP"})
    CHECK(succeed(box, {"disk", "get", "p.dsk:" + name, "-"}) == code);
  CHECK(contains(succeed(box, {"check", "p.dsk:W"}), "$0300"));
  CHECK(
      contains(succeed(box, {"run", "p.dsk:D/GO", "--load", "p.dsk:W", "--dump", "$300..$302"}), "BD 8D C0"));
  succeed(box, {"init", "p.dsk:W"});
  CHECK(contains(box.read("nibproof.toml"), "source = \"p.dsk:W\""));
  CHECK(contains(succeed(box, {"check"}), "proved"));

  const Outcome alone = box.run({"check", "p.dsk"});
  CHECK(alone.status == 2);
  CHECK(contains(alone.err, "p.dsk:D/GO: note: 1 byte at $2000"));
}

TEST_CASE("floptool reads what put wrote") {
  if (!haveFloptool())
    return;
  const Sandbox box;
  succeed(box, {"disk", "new", "a.woz", "--type", "800k", "--filesystem", "prodos"});
  for (const size_t size : {1, 512, 513, 131072, 140000}) {
    CAPTURE(size);
    const std::string path = "D/F" + std::to_string(size);
    box.write("data", randomBytes(size, 5));
    succeed(box, {"disk", "put", "data", "a.woz:" + path, "--type", "$F1"});
    box.shell("floptool flopread woz prodos a.woz " + path + " theirs");
    CHECK((box.read("theirs") == box.read("data")));
  }
}

TEST_CASE("nothing but a put that can succeed changes an image") {
  const Sandbox box;
  box.write("late.s", writerOf(34));
  box.write("outer.s", " PUT INNER\n");
  box.write("bad.s", " LDA (\n");
  box.write("accent.txt", "a\ncaf\xC3\xA9\n");
  box.write("big", std::string(140000, 1));
  succeed(box, {"disk", "new", "a.dsk", "--filesystem", "dos"});
  succeed(box, {"disk", "new", "locked.2mg", "--filesystem", "prodos", "--protected"});
  succeed(box, {"disk", "new", "bare.dsk"});
  succeed(box, {"disk", "put", "late.s", "a.dsk:INNER.S", "--type", "T"});
  const std::string before = box.shell("cksum *").out;
  const std::pair<std::vector<std::string>, const char*> cases[] = {
      {{"check", "a.dsk:INNER.S", "--fix"}, "--fix cannot change a.dsk:INNER.S"},
      {{"check", "outer.s", "-I", "a.dsk:", "--fix"}, "--fix cannot change a.dsk:INNER"},
      {{"check", "late.s", "-o", "a.dsk"}, "would replace a disk image"},
      {{"check", "bare.dsk"}, "bare.dsk has no DOS or ProDOS catalog"},
      {{"asm", "a.dsk:INNER.S", "-o", "a.dsk"}, "would overwrite the input"},
      {{"asm", "late.s", "-o", "a.dsk"}, "would replace a disk image"},
      {{"asm", "late.s", "-o", "a.dsk:NEW"}, "disk put"},
      {{"asm", "a.dsk:INER.S"}, "did you mean 'INNER.S'?"},
      {{"run", "a.dsk:INNER.S", "--formatted", "--save-disk", "a.dsk"}, "would overwrite the input"},
      {{"disk", "get", "a.dsk:INNER.S", "a.dsk"}, "would overwrite the input"},
      {{"disk", "get", "a.dsk:INNER.S", "x", "--format", "hex"}, "expected bin, text"},
      {{"disk", "put", "late.s", "a.dsk:INNER.S"}, "it exists; --force replaces it"},
      {{"disk", "put", "big", "a.dsk:INNER.S", "--type", "S", "--force"}, "the disk is full"},
      {{"disk", "put", "big", "a.dsk", "--type", "S16"}, "DOS has no file type like S16"},
      {{"disk", "put", "big", "a.dsk", "--type", "what"}, "expected a file type"},
      {{"disk", "put", "bad.s", "a.dsk"}, "bad.s:1:"},
      {{"disk", "put", "accent.txt", "a.dsk"}, "accent.txt:2"},
      {{"disk", "put", "late.s", "locked.2mg"}, "write-protected"},
      {{"disk", "new", "n.d13", "--filesystem", "prodos"}, "13-sector"},
      {{"disk", "new", "n.2mg", "--filesystem", "dos"}, "DOS needs a 5.25 disk"}};
  for (const auto& [arguments, cause] : cases) {
    const Outcome outcome = box.run(arguments);
    CAPTURE(outcome.err, cause);
    CHECK((outcome.status == 2 && contains(outcome.err, cause)));
  }
  CHECK(box.shell("cksum *").out == before);
}
