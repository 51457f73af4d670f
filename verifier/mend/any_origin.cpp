#include "verifier/mend/any_origin.h"

#include "support/hex.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::mend {

using namespace spec;

namespace {

constexpr unsigned kPageSize = 256;

std::string where(const std::string& file, uint32_t line, const std::string& mainFile) {
  return (file == mainFile ? "line " : file + ":") + std::to_string(line);
}

/// The reason names no address, so that it is the same throughout a range.
OriginRange outcomeOf(const Trial& trial, const std::string& mainFile) {
  if (!trial.result) {
    const auto error = llvm::find_if(trial.assembly.diagnostics,
                                     [](const Diagnostic& d) { return d.level == Diagnostic::Level::Error; });
    const std::string place = where(error->path, error->line, mainFile);
    if (trial.assembly.guardFailed())
      return {.refused = true, .reason = "the guard on " + place};
    return {.verdict = Verdict::Unproved, .reason = place + " does not assemble: " + error->message};
  }
  OriginRange range{.verdict = trial.result->verdict};
  if (const Finding* error = firstError(*trial.result)) {
    range.reason = where(error->place.file, error->place.line, mainFile) + ": " + error->message;
    if (!error->causes.empty()) {
      const Place& cause = error->causes.front().place;
      const auto step =
          llvm::find_if(error->path, [&](const PathStep& s) { return s.place.address == cause.address; });
      if (step != error->path.end())
        range.reason += "; " + step->instruction + " (" + where(cause.file, cause.line, mainFile) + ")" +
                        (step->extra != 0 ? " crosses a page" : " is a cycle faster");
    }
  }
  return range;
}

/// Where the code starts: data may have an origin of its own.
std::optional<uint32_t> codeOrigin(const Program& program) {
  for (const Statement& statement : program.statements)
    if (statement.kind == Statement::Kind::Instruction)
      for (const Segment& segment : program.segments)
        if (statement.address - segment.origin < segment.bytes.size())
          return segment.origin;
  return std::nullopt;
}

} // namespace

llvm::Error checkEveryOrigin(const CheckRequest& request, const Program& program, CheckResult& result) {
  const auto refuse = [&](const char* why) {
    return toError({.message = std::string("--any-origin cannot move this: ") + why, .path = program.path});
  };
  if (program.files.empty() || !program.editable)
    return refuse("only source can be assembled at another address");
  const std::optional<uint32_t> origin = codeOrigin(program);
  if (!origin)
    return llvm::Error::success();

  std::optional<Finding> example;
  unsigned failures = 0;
  CheckRequest moved = request;
  for (unsigned offset = 0; offset < kPageSize; ++offset) {
    const uint32_t shift = (offset - *origin) % kPageSize;
    moved.input.assemble.originShift = shift;
    const Trial trial = runTrial(moved);
    if (trial.result && codeOrigin(trial.assembly.program) != *origin + shift)
      return refuse("its code is on page zero, or its origin is not a plain address");

    OriginRange range = outcomeOf(trial, program.files.front().path);
    range.first = range.last = offset;
    if (range.verdict != Verdict::Proved) {
      ++failures;
      if (!example || range.verdict > example->verdict) {
        const Finding* error = trial.result ? firstError(*trial.result) : nullptr;
        example =
            error != nullptr ? *error : Finding{.place = {.file = program.path}, .message = range.reason};
        example->verdict = range.verdict;
        example->message = "at origin " + hexWord(*origin + shift) + ": " + example->message;
      }
    }
    OriginRange* last = result.origins.empty() ? nullptr : &result.origins.back();
    if (last != nullptr && last->verdict == range.verdict && last->reason == range.reason)
      last->last = offset;
    else
      result.origins.push_back(std::move(range));
  }

  // If the code is wrong where it stands, that has been said already.
  if (example && result.verdict == Verdict::Proved) {
    example->rule = Rule::Placement;
    example->help.push_back(
        std::to_string(failures) +
        " of the 256 offsets fail; align the code, or guard it with ERR so that it cannot "
        "be assembled there");
    result.verdict = example->verdict;
    result.findings.push_back(std::move(*example));
  }
  return llvm::Error::success();
}

} // namespace nibproof::mend
