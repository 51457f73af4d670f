#include "lsp/workspace.h"

namespace nibproof::lsp {

bool isBuilt(const spec::CheckRequest& request) { return !request.input.assemble.debugFiles.empty(); }

bool isProjectFile(llvm::StringRef path) { return path.endswith_insensitive(".toml"); }

spec::CheckRequest Workspace::withEdits(spec::CheckRequest request) const {
  request.fix = false;
  request.optional = true;
  request.options.describesLines = true;
  if (isBuilt(request))
    return request;
  std::map<std::string, std::string>& overlay = request.input.assemble.files.overlay;
  for (const auto& [path, document] : documents) {
    overlay[path] = document.text;
    overlay.try_emplace(document.realPath, document.text);
  }
  return request;
}

std::string Workspace::keyOf(const std::string& path) const {
  if (std::string normal = normalPath(path); documents.contains(normal))
    return normal;
  std::string real = realPath(path);
  for (const auto& [spelt, document] : documents)
    if (document.realPath == real && !documents.contains(real))
      return spelt;
  return real;
}

std::string Workspace::uriOf(const std::string& path) const {
  const auto open = documents.find(keyOf(path));
  return open != documents.end() ? open->second.uri : uriOfPath(normalPath(path));
}

const Texts::Known& Texts::entry(const std::string& path) {
  Known& known = known_[path];
  if (known.text == nullptr) {
    const auto open = workspace_.documents.find(workspace_.keyOf(path));
    known.uri = workspace_.uriOf(path);
    known.text = std::make_unique<EditorText>(
        open != workspace_.documents.end() ? EditorText(open->second.text) : EditorText::ofFile(path));
  }
  return known;
}

Json Texts::locationOf(const std::string& path, Span span) {
  return {{"uri", uriOf(path)}, {"range", of(path).rangeOf(span)}};
}

} // namespace nibproof::lsp
