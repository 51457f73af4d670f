// The language server's inlay hints and hover.
#include "tests/lsp/editor.h"
#include "tests/support/paths.h"

namespace nibproof::test {
namespace {

TEST_CASE("hints, the listing and the HTML page show the totals that the example's comments give") {
  Editor editor;
  const std::string text = example("write-sector/write-sector.s");
  const Json hints = editor.hints(editor.open("w.s", text));
  CHECK(hintAt(hints, lineOf(text, "BMI LOCKED")) == "2/3");
  CHECK(hintAt(hints, lineOf(text, "LDA NIBBLES,Y   ;4  27")) == "4+ → 27");
  CHECK(hintAt(hints, lineOf(text, "SYNC     JSR WAIT12      ;12 21")) == "6 → 21");
  CHECK(hintAt(hints, lineOf(text, "STA Q6H,X       ;5  40")) == "5 → 40");
  CHECK(hintAt(hints, lineOf(text, "BNE SYNC        ;3   9, or 8")) == "2/3 → 8,9");
  CHECK(hintAt(hints, lineOf(text, "LDA Q7L,X       ;4  33")) == "4+ → 33");
  editor.box.write("w.s", text);
  CHECK(
      editor.box
          .shell(shellWord(commandPath()) + " asm w.s -o w.bin --listing - | grep -c '2/3  *8,9 .*BNE SYNC'")
          .out == "1\n");
  CHECK(contains(editor.box.run({"check", "w.s", "--report", "html"}).out, "<td>2/3<td>8,9<td>"));

  const std::string broken = example("write-sector/broken.s");
  CHECK(hintAt(editor.hints(editor.open("b.s", broken)), lineOf(broken, "LDA NIBBLES,Y")) == "4+ → 27,28?");
}

TEST_CASE("hover tells of a symbol, an instruction and a switch") {
  Editor editor;
  const std::string text = example("write-sector/broken.s");
  const std::string path = editor.open("w.s", text);
  editor.client.diagnostics(path);
  const std::string load =
      editor.client.ask("hover", path, lineOf(text, "LDA NIBBLES,Y"), 14)["contents"]["value"];
  for (const char* part :
       {"NIBBLES = $08D4", "B9 D4 08", "when Y >= $2C, which it may be here", "Y in $00..$3F"})
    CHECK_THAT(load, Catch::Contains(part));
  CHECK_THAT(
      editor.client.ask("hover", path, lineOf(text, "STA Q7H,X"), 9)["contents"]["value"].get<std::string>(),
      Catch::Contains("Q7 on: starts writing"));
}

TEST_CASE("hints and hover hold the totals of every check") {
  Editor editor;
  const std::string text = replaced(writer(), kSpareLine, " DO SLOW\n NOP\n FIN\n");
  editor.box.write("w.s", text);
  editor.box.write("nibproof.toml", "[[check]]\nsource = 'w.s'\ndefine = 'SLOW=0'\n"
                                    "[[check]]\nsource = 'w.s'\ndefine = 'SLOW=1'\n");
  const std::string path = editor.open("w.s", text);
  const Json hints = editor.hints(path);
  CHECK(hintAt(hints, lineOf(text, "STA Q6H")) == "5 → 30,32?");
  CHECK(hintAt(hints, lineOf(text, " DO SLOW") + 1) == "2 → 13");
  CHECK_THAT(editor.hover(path, lineOf(text, "STA Q6H")),
             Catch::Contains("store: 32 cycles") && Catch::Contains("store: 30? cycles"));
}

TEST_CASE("a total is not proved while another CPU's proof fails") {
  Editor editor;
  // In decimal mode, ADC takes a cycle more on the 65C02.
  const std::string text = replaced(replaced(writer(), kSpareLine, " ADC #0\n"), " SEI\n", " SEI\n SED\n");
  editor.box.write("w.s", text);
  editor.box.write("nibproof.toml", "[[check]]\nsource = 'w.s'\ncpu = ['6502', '65c02']\n");
  CHECK(hintAt(editor.hints(editor.open("w.s", text)), lineOf(text, "STA Q6H")) == "5 → 32?");
}

TEST_CASE("a line that is assembled twice has both totals, and a macro shows its store's") {
  Editor editor;
  std::string text = replaced(replaced(writer(), kSpareLine, " PUT nop\n"),
                              "         NOP             ;2  26\n", " PUT nop\n");
  text = "OUT MAC\n STA Q6H,X\n ORA Q6L,X\n <<<\n" +
         replaced(text, "         STA Q6H,X       ;5  32\n         ORA Q6L,X       ;4   4\n", " OUT\n");
  editor.box.write("w.s", text);
  editor.box.write("nop.s", " NOP\n");
  CHECK(hintAt(editor.hints(editor.open("nop.s", " NOP\n")), 0) == "2 → 13,26");
  CHECK(hintAt(editor.hints(editor.open("w.s", text)), lineOf(text, " OUT\n")) == "5 4+ → 32 then 4");
  const std::string page = editor.box.run({"check", "w.s", "--report", "html"}).out;
  CHECK(contains(page, "<td>5 4+<td>32 then 4<td>"));
  const std::string listing = editor.box.run({"asm", "w.s", "-o", "w.bin", "--listing", "-"}).out;
  for (const char* row : {"13     1>  NOP", "26     1>  NOP", "32     2+  STA", "4     3+  ORA"})
    CHECK_THAT(listing, Catch::Contains(row));
}

TEST_CASE("hover makes no claim about an operand that the program changes") {
  Editor editor;
  const std::string path =
      editor.open("w.s", " ORG $300\n STA LOAD+1\nLOAD LDA $1100,Y\n LDA $1200,Y\n RTS\n");
  CHECK_THAT(editor.hover(path, 2),
             Catch::Contains("depends on what is stored") && !Catch::Contains("cannot cross"));
  CHECK_THAT(editor.hover(path, 3), Catch::Contains("cannot cross a page"));
}

TEST_CASE("a line that a later origin covers has its own bytes, and none of the other's totals") {
  Editor editor;
  const std::string text = " ORG $311\n INC $1234\n" + writer();
  const std::string path = editor.open("w.s", text);
  const Json hints = editor.hints(path);
  CHECK(hintAt(hints, 1) == "6");
  CHECK(hintAt(hints, lineOf(text, "ORA Q6L")) == "4+ → 4");
  CHECK_THAT(editor.hover(path, 1),
             Catch::Contains("`$0311: EE 34 12` 6 cycles") && !Catch::Contains("store:"));
  editor.box.write("w.s", text);
  CHECK_THAT(editor.box.run({"asm", "w.s", "-o", "w.bin", "--listing", "-"}).out,
             Catch::Contains("EE 34 12     6                2 ") &&
                 Catch::Contains("1D 8C C0     4+         4 "));
}

} // namespace
} // namespace nibproof::test
