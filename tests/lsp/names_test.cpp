// The language server's rename, definition and completion.
#include "tests/lsp/editor.h"

namespace nibproof::test {
namespace {

std::string whyRefused(Editor& editor, const std::string& path, unsigned line) {
  return lsp::textOf(field(editor.client.ask("rename", path, line, 0, {{"newName", "RUN"}}), "message"));
}

/// Renames the label of that line, and makes the edits on disk.
void renameOnDisk(Editor& editor, const std::string& name, unsigned line) {
  const Json edit =
      editor.client.ask("rename", editor.open(name, editor.box.read(name)), line, 0, {{"newName", "RUN"}});
  INFO(edit.dump());
  for (const auto& file : edit.at("changes").items()) {
    const std::string path = lsp::pathOfUri(file.key());
    editor.box.write(path.substr(editor.box.path("").size()), edited(readFile(path), edit, path));
  }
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
          "W\t=\t1\r\n\tDFB\t1\t;é𝄞\t;@ assume [W] = 1\r\n"},
      // Labels that are named like ops and registers.
      Row{"INC NOP\n INC $10\n JMP INC\n", 0, 0, "UP", "UP NOP\n INC $10\n JMP UP\n"},
      Row{"INC NOP\n INC $10\n JMP INC\n BAD\n", 0, 0, "UP", "UP NOP\n INC $10\n JMP UP\n BAD\n"},
      Row{" org $300\norg JMP org\n", 1, 0, "top", " org $300\ntop JMP top\n"},
      Row{"END JMP END\n END\n", 0, 0, "DONE", "DONE JMP DONE\n END\n"},
      Row{"X = 1\n LDA X,X\n DFB 0,X\n", 0, 0, "W", "W = 1\n LDA W,X\n DFB 0,W\n"},
      Row{"M MAC\n NOP\n <<<\nM M\n JMP M\n", 3, 0, "L", "M MAC\n NOP\n <<<\nL M\n JMP L\n"},
      // Strings, lists, and comments with no sign.
      Row{"PR MAC\n ASC ]1\n <<<\nGO PR \"I.GO\"\n PR 'A GO'\n JMP GO\n BAD\n", 3, 0, "RUN",
          "PR MAC\n ASC ]1\n <<<\nRUN PR \"I.GO\"\n PR 'A GO'\n JMP RUN\n BAD\n"},
      Row{"GO da 1, GO,  GO GO\n", 0, 0, "RUN", "RUN da 1, RUN,  RUN GO\n"},
      Row{"M MAC\n NOP\n <<<\nGO RTS GO on\n M GO on\n BNE GO\n", 3, 0, "RUN",
          "M MAC\n NOP\n <<<\nRUN RTS GO on\n M GO on\n BNE RUN\n"},
      Row{"10  .OR $300\n20 GO NOP GO ON\n30  ASL  GO ON\n40  ASL GO\n", 1, 3, "RUN",
          "10  .OR $300\n20 RUN NOP GO ON\n30  ASL  GO ON\n40  ASL RUN\n"},
      // Characters that decoding drops or narrows.
      Row{"\uFEFFGO NOP\n JMP \u200BGO\n\u00A0JMP\u3000G\u200BO\n", 1, 7, "RUN",
          "\uFEFFRUN NOP\n JMP \u200BRUN\n\u00A0JMP\u3000RUN\n"});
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

TEST_CASE("a rename is checked while the file has errors, and refused where it cannot be") {
  const auto [text, reason] = GENERATE(table<const char*, const char*>(
      {{"GO NOP\nPR MAC\n ASC ']1'\n <<<\n PR GO\n BAD\n", "same bytes"},
       {"GO NOP\n PRINT GO\n", "line 2 of r.s has an error"},
       {"GO NOP\n PUT missing\n", "until r.s assembles: cannot find 'missing'"},
       {"GO NOP\r\r\n JMP GO\r\r\n", "CR CR LF"}}));
  Editor editor;
  CHECK_THAT(whyRefused(editor, editor.open("r.s", text), 0), Catch::Contains(reason));
}

TEST_CASE("a rename is refused if a closed file that uses the name is not UTF-8") {
  Editor editor;
  std::string highBit = "* hello\r JMP GO\r";
  for (char& c : highBit)
    c |= '\x80';
  const bool isLatin1 = GENERATE(false, true);
  editor.box.write("part.s", isLatin1 ? "* caf\xE9\n JMP GO\n" : highBit);
  CHECK_THAT(whyRefused(editor, editor.open("r.s", "GO NOP\n PUT part\n"), 0),
             Catch::StartsWith("part.s cannot be edited"));
}

TEST_CASE("a rename reaches every program that shares the file, and the project file") {
  const std::map<std::string, std::string> files = {
      {"part.s", " JMP GO\n"},
      {"a.s", " ORG $300\nGO NOP\n PUT part\n DO 0\n PUT skipped\n FIN\n"},
      {"skipped.s", " JSR GO\n"},
      {"b.s", " ORG $400\nGO INX\n PUT part\n"},
      {"c.s", " ORG $500\nGO INY\n PUT part\n"},
      {"nibproof.toml",
       "[[check]]\nsource = ['a.s', 'b.s']\nentry = 'GO'\ncycles = [\"GO..GO+1 = 2\"]\n"
       "[[run]]\nsource = 'c.s'\nentry = 'GO'\nexpect = { memory = { 'GO+1' = '[GO..GO]' } }\n"}};
  Editor editor;
  for (const auto& [name, text] : files)
    editor.box.write(name, text);
  editor.box.write("apart.s", " ORG $600\nGO JMP GO\n");
  renameOnDisk(editor, "a.s", 1);
  for (const auto& [name, text] : files)
    CHECK(editor.box.read(name) == replaced(text, "GO", "RUN"));
  CHECK(editor.box.read("apart.s") == " ORG $600\nGO JMP GO\n");
}

TEST_CASE("a rename is refused where the project file cannot follow it") {
  const auto [project, reason] = GENERATE(table<const char*, const char*>(
      {{"[[check]]\nsource = ['a.s', 'b.s']\nentry = 'GO'\n", "line 3 also means a label of b.s"},
       {"[[check]]\nsource = 'a.s'\nentry = \"\\u0047O\"\n", "does not have 'GO' as plain text"},
       {"[[check]\n", "nibproof.toml has an error"}}));
  Editor editor;
  const std::string text = " ORG $300\nGO RTS\n";
  editor.box.write("a.s", text);
  editor.box.write("b.s", text);
  editor.box.write("nibproof.toml", project);
  CHECK_THAT(whyRefused(editor, editor.open("a.s", text), 1), Catch::Contains(reason));
}

TEST_CASE("a local label's scope runs on into an included file") {
  Editor editor;
  editor.box.write("r.s", "GO NOP\n:L DEX\n PUT part\n");
  editor.box.write("part.s", " BNE :L\nMORE NOP\n:L BNE :L\n");
  renameOnDisk(editor, "r.s", 1);
  CHECK(editor.box.read("part.s") == " BNE :RUN\nMORE NOP\n:L BNE :L\n");
}

TEST_CASE("definition goes to the branch that is assembled") {
  Editor editor;
  const std::string path = editor.open("r.s", " DO 0\nK = 1\n ELSE\nK = 2\n FIN\n LDA #K\n");
  CHECK(editor.client.ask("definition", path, 5, 6)["range"]["start"]["line"] == 3);
}

TEST_CASE("completion replaces only the word that is being typed") {
  const auto [start, typed] =
      GENERATE(table<std::string, std::string>({{" NOP ;@ cycles WRITE..", "N"},
                                                {" NOP ;@ assume [WRITE..", "N"},
                                                {" NOP ;@ assume [WRITE]", ""},
                                                {" NOP ;@ assume A = 0 at WRITE", ":L"},
                                                {" NOP ;@ allow coverage,", "write-"},
                                                {" LDA #1.", "W"},
                                                {" BNE ", "]V"},
                                                {" MSB ON\n JMP ", "MY.L"}}));
  Editor editor;
  const std::string text = "WRITE NOP\n" + start + typed;
  const std::string path = editor.open("r.s", text);
  const unsigned line = std::count(text.begin(), text.end(), '\n');
  const unsigned end = text.size() - text.rfind('\n') - 1;
  CHECK(editor.client.ask("completion", path, line, end).at(0)["textEdit"]["range"] ==
        Json{{"start", positionAt(line, end - typed.size())}, {"end", positionAt(line, end)}});
}

} // namespace
} // namespace nibproof::test
