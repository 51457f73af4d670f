#include "lsp/analysis.h"

#include "verifier/input/load.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::lsp {
namespace {

/// ACME's report keeps only the comment of a line that includes a file. It ends before an `!eof`, or a last
/// line that has no line end.
bool isReportOf(llvm::StringRef reported, llvm::StringRef source) {
  for (; !source.empty(); source = source.split('\n').second, reported = reported.split('\n').second) {
    const llvm::StringRef line = source.split('\n').first.rtrim();
    const llvm::StringRef shown = reported.split('\n').first.rtrim();
    const auto has = [&](llvm::StringRef word) { return line.contains_insensitive(word); };
    if (reported.rtrim().empty() && (has("!eof") || has("!endoffile") || !source.contains('\n')))
      return true;
    if (line != shown && !has("!source") && !has("!src"))
      return false;
  }
  return reported.rtrim().empty();
}

/// Gives a build's files their whole text, where the disk still has it, so that any later edit shows.
void completeSources(Assembly& assembly) {
  for (SourceFile& file : assembly.program.files)
    if (const EditorText saved = EditorText::ofFile(file.path); isReportOf(file.text, saved.decoded()))
      file.text = saved.decoded();
  for (Program& layout : assembly.otherLayouts)
    layout.files = assembly.program.files;
}

} // namespace

bool Analysis::isSameAs(const Assembly& other) const {
  const std::vector<SourceFile>& files = assembly_.program.files;
  const std::vector<const Program*> layouts = layoutsOf(assembly_);
  const std::vector<const Program*> otherLayouts = layoutsOf(other);
  const std::vector<Symbol>& symbols = assembly_.program.symbols;
  return !inputKeys_.empty() &&
         std::equal(
             files.begin(), files.end(), other.program.files.begin(), other.program.files.end(),
             [](const SourceFile& a, const SourceFile& b) { return a.path == b.path && a.text == b.text; }) &&
         std::equal(layouts.begin(), layouts.end(), otherLayouts.begin(), otherLayouts.end(),
                    [](const Program* a, const Program* b) { return sameBytes(*a, *b); }) &&
         std::equal(
             symbols.begin(), symbols.end(), other.program.symbols.begin(), other.program.symbols.end(),
             [](const Symbol& a, const Symbol& b) { return a.name == b.name && a.value == b.value; }) &&
         formatDiagnostics(assembly_.diagnostics) == formatDiagnostics(other.diagnostics);
}

bool Analysis::refresh() {
  constexpr auto kPatience = std::chrono::milliseconds(700);
  const bool built = isBuilt(recipe_.request);
  // A build stands until the next, whatever is done to its source. Loading it again would only refuse it.
  if (!built || !build_ || build_->changed() || !assembly_.ok()) {
    const spec::Input input = workspace_.withEdits(recipe_.request).input;
    build_.emplace();
    if (built) {
      build_->add(input.path);
      for (const std::string& path : input.assemble.debugFiles)
        build_->add(path);
    }
    Assembly loaded = input::load(input.path, input.origin, input.assemble);
    if (built) {
      completeSources(loaded);
      for (const std::string& path : loaded.otherInputs)
        build_->add(path);
    }
    // That a file is for another assembler is no fault of it.
    if (loaded.isForeign)
      loaded.diagnostics[0].level = Diagnostic::Level::Note;
    names_.reset();
    if (!isSameAs(loaded)) {
      worker_.reset();
      assembly_ = std::move(loaded);
      findings_.layouts.clear();
      patientUntil_ = Clock::now() + kPatience;
      due_ = assembly_.ok() && !assembly_.isForeign;
      if (!due_)
        setFindings({noticesOf(assembly_.diagnostics, rootOf(assembly_))});
    }
  }
  const std::set<std::string> before = std::exchange(inputKeys_, keysOfInputs(workspace_, assembly_));
  return before != inputKeys_;
}

void Analysis::startProof() {
  due_ = false;
  worker_ = std::make_unique<Worker>(
      [&] { return check(workspace_.withEdits(recipe_.request), assembly_).toText(); });
  if (worker_->descriptor() < 0)
    collect();
}

bool Analysis::collect() {
  if (!worker_->read())
    return false;
  std::optional<Findings> whole = Findings::fromText(worker_->output());
  worker_.reset();
  const Diagnostic failure{Diagnostic::Level::Error,
                           "the proof did not finish, so nothing is proved; `nibproof check` may tell why"};
  setFindings(whole ? std::move(*whole) : Findings{noticesOf({failure}, rootOf(assembly_))});
  return true;
}

void Analysis::setFindings(Findings findings) {
  findings_ = std::move(findings);
  foundIn_ = assembly_.program.files;
  // A pasted listing is assembled without its left-hand columns, so no edit would fit it.
  if (!assembly_.program.editable && !isBuilt(recipe_.request)) {
    foundIn_.clear();
    for (Notice& notice : findings_.notices)
      notice.actions.clear();
  }
}

const NameIndex& Analysis::names() const {
  if (!names_)
    names_.emplace(assembly_, workspace_.withEdits(recipe_.request).input.assemble);
  return *names_;
}

bool Analysis::lacksFile() const {
  return llvm::any_of(assembly_.diagnostics, [](const Diagnostic& each) {
    return each.level == Diagnostic::Level::Error &&
           (each.message.starts_with("cannot find ") || each.message.starts_with("cannot read "));
  });
}

LineShift Analysis::shiftOf(Texts& texts, const std::string& path) const {
  const auto file = llvm::find_if(foundIn_, [&](const SourceFile& each) { return each.path == path; });
  return file != foundIn_.end() ? LineShift(file->text, texts.of(path).decoded()) : LineShift();
}

const SourceFile* Analysis::editedSinceBuild(Texts& texts) const {
  if (isBuilt(recipe_.request))
    for (const SourceFile& file : assembly_.program.files)
      // ACME's report also holds the text of its library, which need not be here.
      if (const std::string& now = texts.of(file.path).decoded();
          (!now.empty() || Files().isFile(file.path)) && LineShift(file.text, now).isEdited())
        return &file;
  return nullptr;
}

} // namespace nibproof::lsp
