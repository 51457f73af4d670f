#include "tests/lsp/editor.h"

#include "tests/support/paths.h"

namespace nibproof::test {

std::string example(const std::string& name) { return readFile(projectPath("examples/" + name)); }

std::string writer() { return example("bugs/right.s"); }

std::string tooShort(const std::string& text) { return replaced(text, kSpareLine, ""); }

std::string replaced(std::string text, const std::string& part, const std::string& by) {
  REQUIRE(contains(text, part));
  for (size_t at = 0; (at = text.find(part, at)) != std::string::npos; at += by.size())
    text.replace(at, part.size(), by);
  return text;
}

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

std::string codesOf(const Json& diagnostics) {
  std::string codes;
  for (const Json& each : diagnostics)
    codes += (codes.empty() ? "" : " ") + each.value("code", "-");
  return codes;
}

std::string edited(std::string text, const Json& edit, const std::string& path) {
  Json changes = edit.at("changes").at(lsp::uriOfPath(path));
  std::reverse(changes.begin(), changes.end());
  for (const Json& change : changes)
    lsp::applyChange(text, {{"range", change["range"]}, {"text", change["newText"]}});
  return text;
}

std::string Editor::open(const std::string& name, const std::string& text) {
  client.open(box.path(name), text);
  return box.path(name);
}

Json Editor::awaitCodes(const std::string& path, const std::string& codes) {
  return client.diagnostics(path, [&](const Json& list) {
    UNSCOPED_INFO("awaiting '" << codes << "', got " << list.dump());
    return codesOf(list) == codes;
  });
}

std::string Editor::hover(const std::string& path, unsigned line) {
  constexpr unsigned kPastTheEnd = 999;
  return lsp::textOf(field(client.ask("hover", path, line, kPastTheEnd), "contents.value"));
}

Json Editor::hints(const std::string& path) {
  client.diagnostics(path);
  return client.ask("inlayHint", path);
}

Json Editor::actions(const std::string& path) {
  return client.ask("codeAction", path, 0, 0, {{"range", client.diagnostics(path).at(0)["range"]}});
}

} // namespace nibproof::test
