// The language server, over its protocol.
#include "tests/support/catch.h"
#include "tests/support/lsp_client.h"
#include "tests/support/paths.h"
#include "tests/support/sandbox.h"

#include <random>

namespace nibproof::test {
namespace {

using lsp::field;
using lsp::positionAt;

std::string example(const std::string& name) { return readFile(projectPath("examples/" + name)); }

unsigned lineOf(const std::string& text, const std::string& part) {
  REQUIRE(contains(text, part));
  return std::count(text.begin(), text.begin() + text.find(part), '\n');
}

std::string hintAt(const Json& hints, unsigned line) {
  for (const Json& hint : hints)
    if (hint["position"]["line"] == line)
      return hint["label"];
  return "";
}

/// `text` after a workspace edit's changes to `path`.
std::string edited(std::string text, const Json& edit, const std::string& path) {
  Json changes = edit.at("changes").at(lsp::uriOfPath(path));
  std::reverse(changes.begin(), changes.end());
  for (const Json& change : changes)
    lsp::applyChange(text, {{"range", change["range"]}, {"text", change["newText"]}});
  return text;
}

Json wholeLine(unsigned line) {
  return {{"range", {{"start", positionAt(line, 0)}, {"end", positionAt(line, 0)}}}};
}

struct Editor {
  Sandbox box;
  LspClient client{box.path("")};

  std::string open(const std::string& name, const std::string& text) {
    client.open(box.path(name), text);
    return box.path(name);
  }
};

TEST_CASE("Neovim shows the broken example's error, and its fix clears it") {
  const Sandbox box;
  const std::string text = example("write-sector/broken.s");
  box.write("broken.s", text);
  const Outcome outcome =
      box.shell("HOME=$PWD NIBPROOF=" + shellWord(commandPath()) + " nvim --headless --clean -n -S " +
                shellWord(projectPath("tests/lsp/fix_in_neovim.lua")) + " </dev/null");
  INFO(outcome.err);
  CHECK(outcome.out ==
        "line " + std::to_string(lineOf(text, "LDA NIBBLES,Y") + 2) + ": write-interval\nclear\n");
  CHECK(box.run({"check", "mended.s"}).status == 0);
  CHECK(box.read("broken.s") == text);
}

TEST_CASE("a finding has its range, its rule and its cause, for text that was never saved") {
  Editor editor;
  const std::string text = example("write-sector/broken.s");
  const Json found = editor.client.diagnostics(editor.open("new.s", text)).at(0);
  const unsigned cause = lineOf(text, "LDA NIBBLES,Y");
  CHECK(found["code"] == "write-interval");
  CHECK(found["range"] == Json{{"start", positionAt(cause + 1, 9)}, {"end", positionAt(cause + 1, 18)}});
  CHECK(found["relatedInformation"][0]["location"]["range"]["start"]["line"] == cause);
  CHECK(editor.client.finish() == 0);
}

TEST_CASE("hints, the listing and the HTML page show the totals that the example's comments give") {
  Editor editor;
  const std::string text = example("write-sector/write-sector.s");
  const Json hints = editor.client.ask("inlayHint", editor.open("w.s", text));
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
  CHECK(hintAt(editor.client.ask("inlayHint", editor.open("b.s", broken)), lineOf(broken, "LDA NIBBLES,Y")) ==
        "4+ → 27,28?");
}

TEST_CASE("hover tells of a symbol, an instruction and a switch") {
  Editor editor;
  const std::string text = example("write-sector/broken.s");
  const std::string path = editor.open("w.s", text);
  const std::string load =
      editor.client.ask("hover", path, lineOf(text, "LDA NIBBLES,Y"), 14)["contents"]["value"];
  for (const char* part :
       {"NIBBLES = $08D4", "B9 D4 08", "when Y >= $2C, which it may be here", "Y in $00..$3F"})
    CHECK_THAT(load, Catch::Contains(part));
  CHECK_THAT(
      editor.client.ask("hover", path, lineOf(text, "STA Q7H,X"), 9)["contents"]["value"].get<std::string>(),
      Catch::Contains("Q7 on: starts writing"));
}

TEST_CASE("rename follows each dialect's scopes, and works while the file has errors") {
  struct Row {
    const char* before;
    unsigned line;
    unsigned character;
    const char* name;
    const char* after;
  };
  const Row row = GENERATE(
      Row{"A1 LDA #0\n:L BNE :L ;@ cycles :L..:L = 3\nB1 NOP\n:L BNE :L\n;@ assume A = 0 at A1:L\n BAD\n", 1,
          8, "M",
          "A1 LDA #0\n:M BNE :M ;@ cycles :M..:M = 3\nB1 NOP\n:L BNE :L\n;@ assume A = 0 at A1:M\n BAD\n"},
      Row{"AD = 1\nM MAC\n LDA AD+]1\n <<<\n M AD;AD\n HEX AD\n LDA $AD ;AD\n DO 0\n LDA AD\n FIN\n", 0, 0,
          "Z", "Z = 1\nM MAC\n LDA Z+]1\n <<<\n M Z;Z\n HEX AD\n LDA $AD ;AD\n DO 0\n LDA Z\n FIN\n"},
      Row{" MSB ON\n ORG $300\nMY.LOOP JMP my.loop  MY.LOOP again\n", 2, 14, "NEXT",
          " MSB ON\n ORG $300\nNEXT JMP NEXT  MY.LOOP again\n"},
      Row{"10  .OR $300\n20 GO NOP\n30 .1 BNE .1\n40 END NOP\n50 .1 BNE .1\n", 2, 4, "7",
          "10  .OR $300\n20 GO NOP\n30 .7 BNE .7\n40 END NOP\n50 .1 BNE .1\n"},
      Row{"V\t=\t1\r\n\tDFB\t1\t;é𝄞\t;@ assume [V] = 1\r\n", 0, 0, "W",
          "W\t=\t1\r\n\tDFB\t1\t;é𝄞\t;@ assume [W] = 1\r\n"});
  Editor editor;
  const std::string path = editor.open("r.s", row.before);
  const Json edit = editor.client.ask("rename", path, row.line, row.character, {{"newName", row.name}});
  INFO(edit.dump());
  CHECK(edited(row.before, edit, path) == row.after);
}

TEST_CASE("a rename that would change the program is refused") {
  Editor editor;
  const std::string path = editor.open("r.s", " ORG $300\nONE ASL ONE\nTWO RTS\n");
  const auto refusal = [&](const char* name) {
    return lsp::textOf(field(editor.client.ask("rename", path, 1, 0, {{"newName", name}}), "message"));
  };
  CHECK(refusal("TWO") == "'TWO' is already defined");
  CHECK(refusal("1X") == "'1X' cannot be a label");
  CHECK_THAT(refusal("X.Y"), Catch::Contains("same bytes"));
}

TEST_CASE("an included file is checked through its includer and nibproof.toml, and names lead across") {
  Editor editor;
  const std::string part = "WRITE SEI\n LDA $C08D,X\n LDA #FIRST\n STA $C08F,X\n CMP $C08C,X\n:END RTS\n";
  const std::string main =
      editor.box.write("main.s", "FIRST = $D5\n ORG $300\n DO ON\n PUT lib/part\n FIN\n");
  editor.box.write("nibproof.toml", "[[check]]\nsource = 'main.s'\ndefine = 'ON'\nfix = true\n");
  editor.box.write("lib/part.s", " RTS\n");
  const std::string path = editor.open("lib/part.s", part);
  CHECK(editor.client.diagnostics(path).at(0)["code"] == "write-end");
  CHECK(editor.box.read("lib/part.s") == " RTS\n");
  CHECK(editor.client.ask("definition", path, 2, 7)["uri"] == lsp::uriOfPath(main));
  CHECK(editor.client.ask("references", path, 2, 7).size() == 2);
  CHECK(editor.client.ask("documentSymbol", path)[0]["children"][0]["name"] == ":END");
  CHECK(contains(editor.client.ask("completion", path, 2, 7).dump(), "\"FIRST\""));
  editor.client.change(path, {{"text", " NOP ;@ ens"}});
  CHECK(contains(editor.client.ask("completion", path, 0, 11).dump(), "\"ensures\""));
}

TEST_CASE("an offered fact is a code action that settles its finding") {
  Editor editor;
  std::string text = example("write-sector/write-sector.s");
  text.erase(text.find("@ assume"), 1);
  const std::string path = editor.open("w.s", text);
  const unsigned line = editor.client.diagnostics(path).at(0)["range"]["start"]["line"];
  const Json action = editor.client.ask("codeAction", path, 0, 0, wholeLine(line)).back();
  editor.client.change(path, {{"text", edited(text, action["edit"], path)}});
  CHECK(editor.client.diagnostics(path).empty());
}

TEST_CASE("a newer edit cancels a running proof") {
  Editor editor;
  editor.box.write("nibproof.toml", "[[check]]\nsource = 'w.s'\nbudget = 1000000\n");
  const std::string endless = " ORG $800\n;@ cycles TOP..DONE in 0..100000000\nTOP LDY #0\nLOOP LDX $2000,Y\n"
                              "BUSY NOP\n DEX\n BNE BUSY\n INY\n BNE LOOP\nDONE RTS\n";
  editor.box.write("w.s", endless);
  const std::string path = editor.open("w.s", endless);
  CHECK(hintAt(editor.client.ask("inlayHint", path), 2) == "2");
  editor.client.change(path, {{"text", " ORG $800\n;@ cycles TOP..DONE = 3\nTOP NOP\nDONE RTS\n"}});
  CHECK(editor.client.diagnostics(path).at(0)["code"] == "cycles");
}

TEST_CASE("a ca65 source gets the findings and hints of its last build") {
  Editor editor;
  std::string text = example("ca65/src/burst.s");
  text.insert(text.find("        lda nibbles,y"), "        nop\n");
  editor.box.write("src/burst.s", text);
  editor.box.write("burst.cfg", example("ca65/burst.cfg"));
  editor.box.write("Makefile", example("ca65/Makefile"));
  REQUIRE(editor.box.shell("make build/burst.bin").status == 0);
  const std::string path = editor.open("src/burst.s", text);
  const unsigned store = lineOf(text, "sta Q6H,x");
  CHECK(editor.client.diagnostics(path).at(0)["range"]["start"]["line"] == store);
  editor.client.change(path, {{"text", "; new\n" + text}});
  CHECK(editor.client.diagnostics(path).at(0)["range"]["start"]["line"] == store + 1);
  CHECK(hintAt(editor.client.ask("inlayHint", path), store + 1) == "5 → 34?");
}

TEST_CASE("bad messages and half-typed source never end the server") {
  Editor editor;
  for (
      const std::string body :
      {"{", "[]", "7", R"({"id":[[1]],"method":"shutdown"})", R"({"id":"x"})",
       R"({"id":"y","method":"textDocument/hover","params":3})",
       R"({"method":"textDocument/didOpen","params":{"textDocument":{"uri":"a:","text":1}}})",
       R"({"method":"textDocument/didChange","params":{"textDocument":{"uri":"a:"},"contentChanges":[1,{"text":"x","range":{"end":{"line":-1}}}]}})"})
    editor.client.sendBytes("Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body);
  editor.client.sendBytes("Content-Length: many\r\n\r\nrubbish");
  CHECK(editor.client.request("no/such", nullptr)["error"]["code"] == -32601);

  std::mt19937 random(1);
  const std::string path = editor.open("half.s", "");
  for (const char* name : {"write-sector/broken.s", "s-c/address.s", "edasm/sign.s"})
    for (int turn = 0; turn < 12; ++turn) {
      std::string text = example(name);
      text.erase(random() % text.size(), random() % 200)
          .insert(random() % 100, "\t'\"é;@ ]:{", random() % 11);
      editor.client.change(path, {{"text", text}});
      for (const char* feature :
           {"completion", "rename", "documentSymbol", "references", "hover", "inlayHint"})
        editor.client.ask(feature, path, random() % 120, random() % 30, {{"newName", "Q"}});
    }
  CHECK(editor.client.finish() == 0);
}

} // namespace
} // namespace nibproof::test
