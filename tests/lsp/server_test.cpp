// The language server, over its protocol.
#include "tests/lsp/editor.h"
#include "tests/support/paths.h"

#include <csignal>
#include <fstream>
#include <random>
#include <thread>

namespace nibproof::test {
namespace {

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

TEST_CASE("an offered fact is a code action that settles its finding") {
  Editor editor;
  std::string text = example("write-sector/write-sector.s");
  text.erase(text.find("@ assume"), 1);
  const std::string path = editor.open("w.s", text);
  const Json action = editor.actions(path).back();
  editor.client.change(path, {{"text", edited(text, action["edit"], path)}});
  CHECK(editor.client.diagnostics(path).empty());
}

TEST_CASE("an edit keeps the file's line ends, and is withheld where editors count lines differently") {
  Editor editor;
  const std::string returns = replaced(tooShort(writer()), "\n", "\r");
  const std::string path = editor.open("w.s", returns);
  const std::string mended = edited(returns, editor.actions(path).at(0).at("edit"), path);
  CHECK_FALSE(contains(mended, "\n"));
  editor.change(path, mended);
  CHECK(editor.client.diagnostics(path).empty());

  const std::string indirect = replaced(replaced(writer(), "NIBBLES,Y", "($10),Y"), "BIT $00", "NOP");
  editor.change(path, replaced(indirect, "\n", "\r\r\n"));
  const Json action = editor.actions(path).at(0);
  CHECK_FALSE(action.contains("edit"));
  CHECK_THAT(lsp::textOf(field(action, "disabled.reason")), Catch::Contains("CR CR LF"));
}

TEST_CASE("a finding's range is in the editor's text, not the decoded one") {
  Editor editor;
  const Json found =
      editor.client.diagnostics(editor.open("w.s", " ORG $300\r\r\n JMP\u00A0\u200BNOWHERE\r\r\n"));
  CHECK(found.at(0)["range"] == Json{{"start", positionAt(2, 6)}, {"end", positionAt(2, 13)}});
}

/// Its proof outlasts any test.
constexpr const char* kEndless =
    " ORG $800\n;@ cycles TOP..DONE in 0..100000000\nTOP LDY #0\nLOOP LDX $2000,Y\n"
    "BUSY NOP\n DEX\n BNE BUSY\n INY\n BNE LOOP\nDONE RTS\n";
constexpr const char* kWrongClaim = " ORG $800\n;@ cycles TOP..DONE = 3\nTOP NOP\nDONE RTS\n";

struct SlowEditor : Editor {
  std::string path = box.write("w.s", "");
  SlowEditor() { box.write("nibproof.toml", "[[check]]\nsource = 'w.s'\nbudget = 1000000\n"); }

  /// The running proof's.
  pid_t child() const {
    const std::string server = std::to_string(client.process());
    pid_t first = 0;
    std::ifstream("/proc/" + server + "/task/" + server + "/children") >> first;
    return first;
  }
};

TEST_CASE("a newer edit cancels a running proof") {
  SlowEditor editor;
  editor.open("w.s", kEndless);
  CHECK(hintAt(editor.client.ask("inlayHint", editor.path), 2) == "2");
  editor.change(editor.path, kWrongClaim);
  CHECK(codesOf(editor.client.diagnostics(editor.path)) == "cycles");
}

TEST_CASE("a long proof keeps the findings of the one before, says that it is running, and outlives a save") {
  SlowEditor editor;
  editor.open("w.s", kWrongClaim);
  CHECK(codesOf(editor.client.diagnostics(editor.path)) == "cycles");
  editor.change(editor.path, kEndless);
  CHECK(codesOf(editor.client.diagnostics(editor.path, [](const Json&) { return true; })) ==
        "cycles proving");
  const pid_t proof = editor.child();
  CHECK(proof != 0);
  editor.box.write("w.s", kEndless);
  editor.client.save(editor.path);
  editor.client.ask("inlayHint", editor.path);
  CHECK(editor.child() == proof);
}

TEST_CASE("a proof ends with a server that is killed") {
  SlowEditor editor;
  editor.open("w.s", kEndless);
  editor.awaitCodes(editor.path, "proving");
  const pid_t proof = editor.child();
  REQUIRE(proof != 0);
  ::kill(editor.client.process(), SIGTERM);
  const auto isRunning = [&] {
    std::string state;
    std::ifstream("/proc/" + std::to_string(proof) + "/stat") >> state >> state >> state;
    return !state.empty() && state != "Z";
  };
  for (int turn = 0; turn < 1000 && isRunning(); ++turn)
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  CHECK_FALSE(isRunning());
}

TEST_CASE("a request after shutdown is refused") {
  Editor editor;
  const std::string path = editor.open("w.s", writer());
  editor.client.request("shutdown", nullptr);
  CHECK(editor.client.ask("documentSymbol", path)["code"] == -32600);
  CHECK(editor.client.finish() == 0);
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
