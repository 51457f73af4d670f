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

void addOnce(Json& list, Json item) {
  if (!llvm::is_contained(list, item))
    list.push_back(std::move(item));
}

} // namespace

Json definition(const View& view, const Json& params) {
  Json found = Json::array();
  for (const Reading& reading : view.readings)
    if (const Name* defined = reading.definitionAt(view.cursor(params)))
      addOnce(found, view.locationOf(reading.analysis->names(), *defined));
  return found.empty() ? Json() : found.size() == 1 ? found[0] : found;
}

Json references(const View& view, const Json& params) {
  Json found = Json::array();
  for (const Reading& reading : view.readings)
    if (const Name* defined = reading.definitionAt(view.cursor(params)))
      for (const Name* use : reading.analysis->names().usesOf(*defined))
        if (!use->defines || field(params, "context.includeDeclaration") != false)
          addOnce(found, view.locationOf(reading.analysis->names(), *use));
  return found;
}

Json outline(const View& view, const Json& /*params*/) {
  const Reading& reading = view.readings.front();
  Json symbols = Json::array();
  for (const Name& name : reading.analysis->names().all()) {
    if (!name.defines || name.file != reading.file)
      continue;
    Json symbol = {{"name", name.text},
                   {"kind", kSymbolKinds[static_cast<size_t>(name.kind)]},
                   {"range", view.text.rangeOf({name.span.line, 0, UINT32_MAX})},
                   {"selectionRange", view.text.rangeOf(name.span)}};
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
  const Span cursor = view.cursor(params);
  const WordReader& reader = view.readings.front().analysis->names().reader();
  const std::string before = view.text.textAt({cursor.line, 0, cursor.first});
  const llvm::StringRef typed = before;
  const size_t mark = typed.rfind(";@");
  const bool inAnnotation = mark != llvm::StringRef::npos;
  size_t first = std::max(reader.startOfLastWord(typed), inAnnotation ? mark + 2 : 0);
  // A rule's name has hyphens.
  if (inAnnotation && typed.substr(mark + 2).ltrim().startswith("allow "))
    first = typed.find_last_of(" \t,") + 1;
  const Json range = view.text.rangeOf({cursor.line, static_cast<uint32_t>(first), cursor.first});
  std::set<std::string_view> offered;
  Json items = Json::array();
  const auto offer = [&](std::string_view word, int kind, const char* space) {
    if (offered.insert(word).second)
      items.push_back({{"label", word},
                       {"kind", kind},
                       {"textEdit", {{"range", range}, {"newText", space + std::string(word)}}}});
  };
  if (inAnnotation)
    for (std::string_view word : wordsAfter(typed.slice(mark + 2, first)))
      offer(word, kKeywordCompletion, first == mark + 2 ? " " : "");
  const bool inComment = typed.contains(" ;") || typed.contains("\t;") || typed.find_first_of("*;") == 0;
  if (inAnnotation ? items.empty() : !inComment)
    for (const Reading& reading : view.readings)
      for (const Name* name : reading.analysis->names().visibleAt(reading.file, cursor.line))
        offer(name->text, kCompletionKinds[static_cast<size_t>(name->kind)], "");
  return items;
}

} // namespace nibproof::lsp
