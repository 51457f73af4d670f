#include "lsp/diagnostics.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Path.h>

namespace nibproof::lsp {
namespace {

std::string nameOf(const std::string& path) { return llvm::sys::path::filename(path).str(); }

/// Places the notices of one analysis, or with none, notices about the files as they are.
class NoticeWriter {
public:
  NoticeWriter(Texts& texts, const Analysis* analysis) : texts_(texts), analysis_(analysis) {}

  Json diagnostic(const Notice& notice) {
    Json related = Json::array();
    for (const Marker& marker : notice.related)
      related.push_back({{"location", locationOf(marker)}, {"message", marker.message}});
    Json made = {{"range", field(locationOf(notice.marker), "range")},
                 {"severity", notice.gravity},
                 {"source", "nibproof"},
                 {"message", notice.marker.message},
                 {"relatedInformation", std::move(related)}};
    if (!notice.code.empty())
      made["code"] = notice.code;
    return made;
  }

  Json action(const Action& action) {
    const EditorText& text = texts_.of(action.path);
    Json made = {{"title", action.title}, {"kind", "quickfix"}};
    const std::string reason =
        shiftOf(action.path).isEdited() ? "it has changed since it was checked" : text.whyNoEdits();
    if (!reason.empty()) {
      made["disabled"]["reason"] = nameOf(action.path) + " cannot be edited: " + reason;
      return made;
    }
    Json range = {{"start", text.startOf(action.line)}, {"end", text.startOf(action.line + action.removed)}};
    std::string lines = llvm::join(action.lines, text.lineEnd());
    if (action.appends)
      range["start"] = range["end"] = text.endOf(action.line);
    else if (!action.lines.empty())
      lines = (text.hasLine(action.line) ? "" : text.lineEnd()) + lines + text.lineEnd();
    made["edit"]["changes"][texts_.uriOf(action.path)].push_back({{"range", range}, {"newText", lines}});
    made["isPreferred"] = !action.appends;
    return made;
  }

private:
  const LineShift& shiftOf(const std::string& path) {
    const auto [known, isNew] = shifts_.try_emplace(path);
    if (isNew && analysis_ != nullptr)
      known->second = analysis_->shiftOf(texts_, path);
    return known->second;
  }

  Json locationOf(const Marker& marker) {
    return texts_.locationOf(
        marker.path, {shiftOf(marker.path).nearestNow(marker.span.line), marker.span.first, marker.span.end});
  }

  Texts& texts_;
  const Analysis* analysis_;
  std::map<std::string, LineShift> shifts_;
};

/// Why the findings in a document may not be all. They stand on its first line.
std::vector<Notice> notesFor(const Checks& checks, Texts& texts, const std::string& key) {
  std::vector<Notice> notes;
  const auto note = [&](Gravity gravity, const char* code, const std::string& message) -> Notice& {
    return notes.emplace_back(Notice{{key, {0, 0, UINT32_MAX}, message}, gravity, code});
  };
  if (const Notice* error = checks.projectErrorFor(key))
    note(Gravity::Warning, "not-checked",
         "this file is checked without " + nameOf(error->marker.path) +
             ", which has an error: " + error->marker.message)
        .related = {error->marker};
  for (const Analysis* analysis : checks.reading(key)) {
    const std::vector<Notice>& notices = analysis->findings().notices;
    const auto error = llvm::find_if(notices, [](const Notice& each) { return each.stopsProof(); });
    if (analysis->isProving())
      note(Gravity::Information, "proving",
           "the proof is still running; any findings shown are from the one before");
    else if (error != notices.end() && llvm::none_of(notices, [&](const Notice& each) {
               return each.stopsProof() && texts.uriOf(each.marker.path) == texts.uriOf(key);
             }))
      note(Gravity::Warning, "not-checked",
           nameOf(analysis->recipe().request.input.path) +
               " reads this file, and is not checked: " + error->marker.message)
          .related = {error->marker};
    if (const SourceFile* edited = analysis->editedSinceBuild(texts))
      note(Gravity::Information, "stale-build",
           nameOf(edited->path) +
               " has been edited since the build; findings and totals are those of the build");
  }
  return notes;
}

} // namespace

std::map<std::string, Json> diagnosticsByUri(const Checks& checks, Texts& texts) {
  std::map<std::string, Json> lists;
  const auto add = [&](const std::vector<Notice>& notices, const Analysis* analysis) {
    NoticeWriter writer(texts, analysis);
    for (const Notice& notice : notices) {
      Json& list = lists.try_emplace(texts.uriOf(notice.marker.path), Json::array()).first->second;
      if (Json made = writer.diagnostic(notice); !llvm::is_contained(list, made))
        list.push_back(std::move(made));
    }
  };
  for (const auto& [path, notices] : checks.projectNotices())
    add(notices, nullptr);
  for (const auto& [name, analysis] : checks.all())
    add(analysis.findings().notices, &analysis);
  for (const auto& [key, document] : texts.workspace().documents)
    add(notesFor(checks, texts, key), nullptr);
  return lists;
}

Json codeActions(const Checks& checks, Texts& texts, const std::string& key, const Json& params) {
  Json actions = Json::array();
  for (const Analysis* analysis : checks.reading(key)) {
    if (analysis->isProving())
      continue;
    NoticeWriter writer(texts, analysis);
    for (const Notice& notice : analysis->findings().notices) {
      const Json diagnostic = writer.diagnostic(notice);
      const uint32_t line = numberOf(field(diagnostic, "range.start.line"));
      if (texts.uriOf(notice.marker.path) != texts.uriOf(key) ||
          line < numberOf(field(params, "range.start.line")) ||
          line > numberOf(field(params, "range.end.line")))
        continue;
      for (const Action& action : notice.actions) {
        Json made = writer.action(action);
        made["diagnostics"].push_back(diagnostic);
        if (!llvm::is_contained(actions, made))
          actions.push_back(std::move(made));
      }
    }
  }
  return actions;
}

} // namespace nibproof::lsp
