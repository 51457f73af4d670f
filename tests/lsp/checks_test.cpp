// Which checks the language server makes of a file, and how it follows the disk and the build.
#include "tests/lsp/editor.h"

namespace nibproof::test {
namespace {

std::string head() { return writer().substr(0, writer().find("WRITE    PHP")); }
std::string body() { return writer().substr(head().size()); }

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

TEST_CASE("a shared include is checked through every program that reads it") {
  Editor editor;
  editor.box.write("w.s", body());
  editor.box.write("a.s", head() + " PUT w\n");
  const std::string other = replaced(head(), "$0300", "$03E0") + " PUT w\n";
  editor.box.write("b.s", other);
  if (GENERATE(true, false))
    editor.box.write("nibproof.toml", "[[check]]\nsource = ['a.s', 'b.s']\n");
  const std::string path = editor.open("w.s", body());
  const unsigned store = lineOf(body(), "STA Q6H");
  editor.awaitCodes(path, "write-interval");
  CHECK(hintAt(editor.client.ask("inlayHint", path), store) == "5 → 32,33?");

  // An error in the second program does not make the first one's totals the whole truth.
  editor.open("b.s", other + " BAD\n");
  editor.awaitCodes(path, "not-checked");
  CHECK(hintAt(editor.client.ask("inlayHint", path), store) == "5 → 32?");
}

TEST_CASE("a project file is followed as it appears, breaks and is mended") {
  Editor editor;
  editor.box.write("w.s", writer());
  const std::string path = editor.open("w.s", writer());
  const auto hint = [&] { return hintAt(editor.client.ask("inlayHint", path), lineOf(writer(), "STA Q6H")); };
  editor.awaitCodes(path, "");
  const std::string project =
      editor.box.write("nibproof.toml", "[[check]]\nsource = 'w.s'\nwrites = 'WRITE=D5 AA'\n");
  editor.awaitCodes(path, "writes");
  editor.box.write("nibproof.toml", "[[check]]\nsource = 'w.s'\nwrtes = 'WRITE=D5 AA'\n");
  CHECK(editor.awaitCodes(path, "not-checked")[0]["relatedInformation"][0]["location"]["uri"] ==
        lsp::uriOfPath(project));
  CHECK(hint() == "5 → 32?");
  editor.box.write("nibproof.toml", "[[check]]\nsource = 'w.s'\n");
  editor.awaitCodes(path, "");
  CHECK(hint() == "5 → 32");
}

TEST_CASE("an open project file is not assembled") {
  Editor editor;
  editor.box.write("w.s", writer());
  const std::string text = "[[check]]\nsource = 'w.s'\nstrct = true\n";
  editor.box.write("nibproof.toml", text);
  const Json found = editor.client.diagnostics(editor.open("nibproof.toml", text));
  REQUIRE(found.size() == 1);
  CHECK(found[0]["message"] == "unknown key 'strct'; did you mean 'strict'?");
}

TEST_CASE("a missing include is noticed when it appears") {
  Editor editor;
  editor.box.write("lib/deep/other.txt", "");
  const std::string path = editor.open("main.s", head() + " PUT lib/deep/w\n");
  editor.awaitCodes(path, "-");
  editor.box.write("lib/deep/w.s", body());
  editor.awaitCodes(path, "");
}

TEST_CASE("an unsaved change to a PUT line is followed") {
  Editor editor;
  editor.box.write("w.s", body());
  editor.box.write("main.s", head());
  const std::string path = editor.open("w.s", body());
  const auto isAlone = [](const Json& list) { return contains(list.dump(), "unknown label 'Q6H'"); };
  editor.client.diagnostics(path, isAlone);
  const std::string main = editor.open("main.s", head());
  editor.client.diagnostics(main);
  editor.change(main, head() + " PUT w\n");
  editor.awaitCodes(path, "");
  editor.change(main, head());
  editor.client.diagnostics(path, isAlone);
}

TEST_CASE("an include is one file by its real path and through a link") {
  Editor editor;
  editor.box.write("real/w.s", body());
  editor.box.write("main.s", head() + " PUT lib/w\n");
  REQUIRE(editor.box.shell("ln -s real lib").status == 0);
  const std::string name = GENERATE("real/w.s", "lib/w.s");
  CHECK(codesOf(editor.client.diagnostics(editor.open(name, tooShort(body())))) == "write-interval");
}

TEST_CASE("a ca65 source follows its first build, an edit, a save and the next build") {
  Editor editor;
  const std::string text = example("ca65/src/burst.s");
  editor.box.write("src/burst.s", text);
  editor.box.write("burst.cfg", example("ca65/burst.cfg"));
  editor.box.write("Makefile", example("ca65/Makefile"));
  if (GENERATE(true, false))
    editor.box.write("nibproof.toml", "[[check]]\nsource = 'build/burst.bin'\ndebug = 'build/burst.dbg'\n");
  const std::string path = editor.open("src/burst.s", text);
  const auto hint = [&](unsigned line) { return hintAt(editor.client.ask("inlayHint", path), line); };
  const unsigned store = lineOf(text, "sta Q6H,x");
  CHECK_FALSE(editor.client.diagnostics(path).empty());
  REQUIRE(editor.box.shell("make build/burst.bin").status == 0);
  editor.awaitCodes(path, "");
  CHECK(hint(store) == "5 → 32");

  const std::string slower = replaced(text, "bit $00", "jsr wait12");
  editor.change(path, slower);
  editor.box.write("src/burst.s", slower);
  editor.client.save(path);
  editor.awaitCodes(path, "stale-build");
  CHECK(hint(store) == "5 → 32?");
  CHECK(hint(lineOf(text, "bit $00")).empty());
  CHECK(editor.hover(path, lineOf(text, "bit $00")).empty());
  CHECK_THAT(editor.hover(path, store), Catch::Contains("32?") && Catch::Contains("edited since the build"));

  REQUIRE(editor.box.shell("make -B build/burst.bin").status == 0);
  CHECK(editor.awaitCodes(path, "write-interval")[0]["range"]["start"]["line"] == store);
  editor.change(path, "; new\n" + slower + "; and another\n");
  CHECK(editor.awaitCodes(path, "write-interval stale-build")[0]["range"]["start"]["line"] == store + 1);
  CHECK(hint(store + 1) == "5 → 41?");
}

TEST_CASE("an ACME build is out of date once any of its sources is edited") {
  Editor editor;
  const std::string text =
      "* = $300\n!source \"delay.a\" ; a remark\nwrite sei ;@ entry\n lda $c08d,x\n lda $c08e,x\n lda #$ff\n"
      " sta $c08f,x\n ora $c08c,x\n\n jsr wait\n jsr wait\n nop\n lda $c08e,x\n lda $c08c,x\n "
      "rts\n!eof\nnotes\n";
  editor.box.write("w.a", text);
  editor.box.write("delay.a", "wait rts\nlast = 1");
  REQUIRE(editor.box.shell("acme -f plain -o w.bin -r w.rep -l w.sym w.a").status == 0);
  const std::string path = editor.open("w.a", text);
  const auto hint = [&] { return hintAt(editor.client.ask("inlayHint", path), lineOf(text, " nop")); };
  editor.awaitCodes(path, "");
  CHECK(hint() == "2 → 30");
  SECTION("on a line that was blank") { editor.change(path, replaced(text, "\n\n", "\n nop\n")); }
  SECTION("on a line that includes a file") { editor.change(path, replaced(text, "delay.a", "other.a")); }
  SECTION("in a file that is not open") { editor.box.write("delay.a", "wait nop\n rts\n"); }
  editor.awaitCodes(path, "stale-build");
  CHECK(hint() == "2 → 30?");
}

} // namespace
} // namespace nibproof::test
