// Renaming. The edited program is assembled, and the rename is refused unless its bytes are the same.
#include "asm/source/file_set.h"
#include "asm/source/line.h"
#include "lsp/view.h"
#include "verifier/input/load.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::lsp {
namespace {

Json refusal(const std::string& reason) { return {{"refusal", reason}}; }

Assembly assembleRenamed(const View& view, const std::vector<const Name*>& uses, const std::string& text) {
  spec::Input input = view.workspace.withEdits(view.request).input;
  const std::vector<SourceFile>& files = view.assembly.program.files;
  std::map<uint32_t, std::string> edited;
  for (const Name* use : llvm::reverse(uses)) {
    const size_t line = view.names.lineText(use->file, use->span.line).begin() - files[use->file].text.data();
    edited.try_emplace(use->file, files[use->file].text)
        .first->second.replace(line + use->span.first, use->text.size(), text);
  }
  for (auto& [file, content] : edited)
    input.assemble.files.overlay[normalPath(files[file].path)] = std::move(content);
  return input::load(input.path, input.origin, input.assemble);
}

bool annotationsRead(const Program& program) {
  return !llvm::errorToBool(spec::buildCheckSpec(program, {}).takeError());
}

bool sameBytes(const Program& a, const Program& b) {
  return std::equal(
      a.segments.begin(), a.segments.end(), b.segments.begin(), b.segments.end(),
      [](const Segment& x, const Segment& y) { return x.origin == y.origin && x.bytes == y.bytes; });
}

} // namespace

Json prepareRename(const View& view, const Json& params) {
  const Name* name = view.nameAt(params);
  return name != nullptr && view.names.definitionOf(*name) != nullptr ? field(view.locationOf(*name), "range")
                                                                      : Json();
}

Json rename(const View& view, const Json& params) {
  using namespace assembler;
  const Name* name = view.nameAt(params);
  const Name* defined = name != nullptr ? view.names.definitionOf(*name) : nullptr;
  if (defined == nullptr)
    return refusal("there is no label here");
  std::string text = textOf(field(params, "newName"));
  // A local label or a variable keeps the sign that makes it one.
  if (const char sign = defined->text[0]; !is(sign, kWord) && !text.starts_with(sign))
    text.insert(0, 1, sign);
  if (text.empty() || is(text[0], kDigit) || (is(defined->text[0], kWord) && !is(text[0], kWord)) ||
      !llvm::all_of(llvm::StringRef(text).drop_front(), [](char c) { return is(c, kWord | kDigit | kDot); }))
    return refusal("'" + text + "' cannot be a label");
  const std::vector<const Name*> uses = view.names.usesOf(*defined);
  for (const Name* use : uses) {
    Name renamed = *use;
    renamed.text = text;
    renamed.defines = false;
    if (const Name* other = view.names.definitionOf(renamed);
        other != nullptr && !llvm::is_contained(uses, other))
      return refusal("'" + text + "' is already defined");
    if (const std::string& path = view.assembly.program.files[use->file].path;
        !stdlibFolder().empty() && path.starts_with(stdlibFolder()) &&
        !view.workspace.documents.contains(normalPath(path)))
      return refusal("'" + defined->text + "' belongs to the stdlib");
  }
  if (view.assembly.ok())
    if (const Assembly after = assembleRenamed(view, uses, text);
        !after.ok() || !sameBytes(after.program, view.assembly.program) ||
        (annotationsRead(view.assembly.program) && !annotationsRead(after.program)))
      return refusal("as '" + text + "', the program would not assemble to the same bytes and claims");
  Json changes = Json::object();
  for (const Name* use : uses) {
    const Json place = view.locationOf(*use);
    changes[textOf(field(place, "uri"))].push_back({{"range", field(place, "range")}, {"newText", text}});
  }
  return {{"changes", std::move(changes)}};
}

} // namespace nibproof::lsp
