// Definition, references, outline and completion.
#include "lsp/view.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::lsp {
namespace {

// The protocol's numbers, indexed by Name::Kind.
constexpr std::array kSymbolKinds = {12, 8, 14, 13, 6};
constexpr std::array kCompletionKinds = {3, 5, 21, 6, 2};
constexpr int kKeywordCompletion = 14;

/// The words that may come next in an annotation, of which `typed` stands before the word at the cursor.
std::vector<std::string_view> wordsAfter(llvm::StringRef typed) {
  const auto [keyword, rest] = llvm::getToken(typed);
  if (keyword.empty())
    return {kAnnotationKeywords.begin(), kAnnotationKeywords.end()};
  if (keyword.equals_insensitive("allow"))
    return ruleNames();
  if (keyword.equals_insensitive("intend"))
    return {"phase1", "endless"};
  if (keyword.equals_insensitive("returns") && rest.trim().empty())
    return {"skip", "keeps"};
  std::vector<std::string_view> subjects;
  if ((keyword.equals_insensitive("assume") || keyword.equals_insensitive("ensures")) && rest.trim().empty())
    for (size_t index = 0; index < static_cast<size_t>(Fact::Target::Memory); ++index)
      subjects.emplace_back(infoOf(Fact{.target = static_cast<Fact::Target>(index)}).name);
  return subjects;
}

} // namespace

Json definition(const View& view, const Json& params) {
  const Name* name = view.nameAt(params);
  const Name* defined = name != nullptr ? view.names.definitionOf(*name) : nullptr;
  return defined != nullptr ? view.locationOf(*defined) : Json();
}

Json references(const View& view, const Json& params) {
  const Name* name = view.nameAt(params);
  Json found = Json::array();
  if (const Name* defined = name != nullptr ? view.names.definitionOf(*name) : nullptr)
    for (const Name* use : view.names.usesOf(*defined))
      if (!use->defines || field(params, "context.includeDeclaration") != false)
        found.push_back(view.locationOf(*use));
  return found;
}

Json outline(const View& view, const Json& /*params*/) {
  Json symbols = Json::array();
  for (const Name& name : view.names.all()) {
    if (!name.defines || name.file != view.file)
      continue;
    const llvm::StringRef text = view.names.lineText(name.file, name.span.line);
    Json symbol = {{"name", name.text},
                   {"kind", kSymbolKinds[static_cast<size_t>(name.kind)]},
                   {"range", rangeOf({name.span.line, 0, static_cast<uint32_t>(text.size())}, text)},
                   {"selectionRange", rangeOf(name.span, text)}};
    if (name.scope.empty() || symbols.empty()) {
      symbols.push_back(std::move(symbol));
      continue;
    }
    symbols.back()["range"]["end"] = field(symbol, "range.end");
    symbols.back()["children"].push_back(std::move(symbol));
  }
  return symbols;
}

Json completion(const View& view, const Json& params) {
  const uint32_t line = numberOf(field(params, "position.line"));
  const llvm::StringRef text = view.names.lineText(view.file, line);
  const llvm::StringRef before =
      text.take_front(bytesFor(text, numberOf(field(params, "position.character"))));
  const size_t mark = before.rfind(";@");
  const bool inAnnotation = mark != llvm::StringRef::npos;
  const auto inWord = [&](char c) {
    return llvm::isAlnum(c) || llvm::StringRef("_:].?").contains(c) ||
           (c == '-' && before.contains(";@ allow"));
  };
  size_t first = before.size();
  while (first > 0 && inWord(before[first - 1]))
    --first;
  const Json range =
      rangeOf({line, static_cast<uint32_t>(first), static_cast<uint32_t>(before.size())}, text);
  Json items = Json::array();
  const auto offer = [&](std::string_view word, int kind, const char* space) {
    items.push_back({{"label", word},
                     {"kind", kind},
                     {"textEdit", {{"range", range}, {"newText", space + std::string(word)}}}});
  };
  if (inAnnotation)
    for (std::string_view word : wordsAfter(before.slice(mark + 2, first)))
      offer(word, kKeywordCompletion, first == mark + 2 ? " " : "");
  const bool inComment = before.contains(" ;") || before.contains("\t;") || before.find_first_of("*;") == 0;
  if (inAnnotation ? items.empty() : !inComment)
    for (const Name* name : view.names.visibleAt(view.file, line))
      offer(name->text, kCompletionKinds[static_cast<size_t>(name->kind)], "");
  return items;
}

} // namespace nibproof::lsp
