#include "verifier/mend/mend.h"

#include "asm/source/file_set.h"
#include "support/write_file.h"
#include "verifier/media/fs/mount.h"
#include "verifier/mend/behaviour.h"
#include "verifier/mend/candidates.h"
#include "verifier/spec/check_options.h"

namespace nibproof::mend {

using namespace spec;

namespace {

constexpr size_t kMostTrials = 40;
constexpr size_t kMostEdits = 12;
/// An offer is a courtesy, and gets less of the budget for each trial than --fix does.
constexpr unsigned kOfferBudget = 2;
/// All the trials together may take this many times the steps that one is allowed.
constexpr uint64_t kTrialsInBudget = 5;

struct Mended {
  CheckRequest request; ///< With the edited file in its overlay.
  Trial trial;
  Fix fix;
};

/// Whether the faults that are left all lie beyond the one mended, which hid them, or were there before.
bool isProgress(const CheckResult& before, const Finding& mended, const CheckResult& after, const Fix& fix) {
  const auto lineBefore = [&](const Place& place) {
    const bool moved = place.file == fix.file && place.line >= fix.line + fix.lines.size();
    return place.line - (moved ? fix.lines.size() - fix.removed : 0);
  };
  for (const Finding& finding : after.findings) {
    if (finding.severity != Severity::Error)
      continue;
    const bool inEdit = finding.place.file == fix.file && finding.place.line - fix.line < fix.lines.size();
    const auto sameLine = [&](const Finding& old) {
      return old.place.file == finding.place.file && old.place.line == lineBefore(finding.place);
    };
    const bool known = std::any_of(before.findings.begin(), before.findings.end(), [&](const Finding& old) {
      return &old != &mended && sameLine(old) && old.message == finding.message;
    });
    // A new fault whose path runs through the edit may well be the edit's doing.
    const bool throughEdit = std::any_of(finding.path.begin(), finding.path.end(), [&](const PathStep& step) {
      return step.place.file == fix.file &&
             step.place.line - fix.line < std::max<size_t>(fix.lines.size(), 1);
    });
    if (!known && (inEdit || throughEdit || finding.verdict != Verdict::Violated ||
                   finding.rule != mended.rule || (sameLine(mended) && finding.cycles == mended.cycles)))
      return false;
  }
  return true;
}

uint64_t stepsFor(const CheckRequest& request) {
  return kTrialsInBudget * CheckSpec::kStepsPerBudgetUnit *
         request.options.budget.value_or(CheckSpec::kDefaultBudget);
}

/// The first edit after which all is proved, or else the first that makes this fault go.
std::optional<Mended> mend(const CheckRequest& request, const Assembly& assembly, const CheckResult& result,
                           const Finding& finding, uint64_t& steps) {
  if (!assembly.program.editable)
    return std::nullopt;
  std::vector<Edit> edits = candidateEdits(assembly, finding);
  edits.resize(std::min(edits.size(), kMostTrials));
  std::optional<Mended> partial;
  for (const Edit& edit : edits) {
    if (steps == 0)
      break;
    const SourceFile& file = assembly.program.files[edit.file];
    if (edit.file != 0 && !assembler::stdlibFolder().empty() &&
        file.path.starts_with(assembler::stdlibFolder()))
      continue;
    llvm::Expected<std::string> raw = media::withImages(request.input.assemble.files).read(file.path);
    std::optional<std::string> edited = raw ? applyEdit(edit, *raw) : std::nullopt;
    llvm::consumeError(raw.takeError());
    if (!edited)
      continue;
    Mended mended{request, {}, describeEdit(edit, file.path, file.text)};
    mended.request.input.assemble.files.overlay[file.path] = std::move(*edited);
    mended.trial = runTrial(mended.request);
    const std::optional<CheckResult>& after = mended.trial.result;
    if (!after)
      continue;
    steps -= std::min(steps, after->steps);
    const bool proved = after->verdict == Verdict::Proved;
    if (!(proved || (!partial && isProgress(result, finding, *after, mended.fix))) ||
        !keepsBehaviour(assembly.program, mended.trial.assembly.program, edit,
                        llvm::cantFail(buildCheckSpec(assembly.program, request.options)), finding.cpu))
      continue;
    if (proved)
      return mended;
    partial = std::move(mended);
  }
  return partial;
}

llvm::Error refuseToMendImage(const std::string& path) {
  if (!splitImagePath(path))
    return llvm::Error::success();
  return failure("--fix cannot change " + path + " inside its disk image; `nibproof disk get` copies it out");
}

} // namespace

void offerFix(const CheckRequest& request, const Assembly& assembly, CheckResult& result) {
  CheckRequest brief = request;
  brief.options.budget = std::min(request.options.budget.value_or(kOfferBudget), kOfferBudget);
  uint64_t steps = stepsFor(brief);
  for (Finding& finding : result.findings)
    if (std::optional<Mended> mended = mend(brief, assembly, result, finding, steps)) {
      finding.fix = std::move(mended->fix);
      return;
    }
}

llvm::Expected<std::vector<Finding>> applyFixes(const CheckRequest& request) {
  if (llvm::Error error = refuseToMendImage(request.input.path))
    return error;
  Mended current{request, runTrial(request)};
  if (!current.trial.assembly.program.editable)
    return failure("--fix cannot change " + request.input.path +
                   ": it mends only plain Merlin, EDASM or S-C source");
  std::vector<Finding> notes;
  uint64_t steps = stepsFor(request);
  while (current.trial.result && current.trial.result->verdict != Verdict::Proved) {
    const CheckResult& result = *current.trial.result;
    const Finding* error = firstError(result);
    std::optional<Mended> next = error != nullptr && notes.size() < kMostEdits
                                     ? mend(current.request, current.trial.assembly, result, *error, steps)
                                     : std::nullopt;
    if (!next)
      return std::vector<Finding>();
    next->fix.applied = true;
    notes.push_back({.rule = error->rule,
                     .severity = Severity::Note,
                     .routine = error->routine,
                     .cpu = error->cpu,
                     .place = error->place,
                     .message = "mended: " + error->message,
                     .fix = next->fix});
    current = std::move(*next);
  }
  for (const auto& edited : current.request.input.assemble.files.overlay)
    if (llvm::Error error = refuseToMendImage(edited.first))
      return error;
  for (const auto& [path, content] : current.request.input.assemble.files.overlay)
    if (!request.input.assemble.files.overlay.contains(path))
      if (llvm::Error error = writeFile(path, content))
        return error;
  return notes;
}

} // namespace nibproof::mend
