// nibproof check
#include "cli/progress.h"
#include "cli/request_flags.h"
#include "support/error.h"
#include "support/write_file.h"
#include "verifier/driver/job.h"
#include "verifier/driver/plan.h"
#include "verifier/media/fs/mount.h"
#include "verifier/spec/scanner.h"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <cstdlib>

namespace nibproof::cli {

using namespace driver;
using namespace report;
using namespace spec;

namespace {

namespace cl = llvm::cl;

Exit checkInputs();

Command command("check", "Prove the timing on every path, then confirm it in the disk model",
                "[SOURCE | BINARY --origin ADDR | BINARY --debug FILE | nibproof.toml | FOLDER]...",
                "nibproof check writer.s --assume '[BUF..BUF+341] in 0..63'", checkInputs);

RequestFlags requestFlags(command);
cl::list<std::string> inputs(cl::Positional, cl::sub(command.sub));
cl::list<std::string> exits("exit", cl::sub(command.sub), cl::value_desc("WHERE"),
                            cl::desc("End each path that gets here, as if it returned"));
cl::list<std::string> facts("assume", cl::sub(command.sub), cl::value_desc("FACT"),
                            cl::desc("What holds on entry: 'Y in 1..128', '[$3E] = $AA'"));
cl::list<std::string> intervals("interval", cl::sub(command.sub), cl::value_desc("WHERE=32,40"),
                                cl::desc("How long the nibble of this store may last"));
cl::list<std::string> claims("cycles", cl::sub(command.sub), cl::value_desc("FROM..TO=N"),
                             cl::desc("Prove that a stretch of code takes N cycles"));
cl::list<std::string> allowed("allow", cl::sub(command.sub), cl::value_desc("WHERE=RULE"),
                              cl::desc("Silence one warning at one instruction"));
cl::list<std::string> intents("intend", cl::sub(command.sub), cl::value_desc("phase1|endless"),
                              cl::desc("Phase 1 is on by protocol, or a burst never ends"));
cl::list<std::string> returns("returns", cl::sub(command.sub), cl::value_desc("WHERE"),
                              cl::desc("This call comes back: '$BF00 skip 3 keeps X,Y'"));
cl::list<std::string> writes("writes", cl::sub(command.sub), cl::value_desc("WHERE=PATTERN"),
                             cl::desc("Prove what the burst that starts here holds: 'FF*5 D5 AA AD'"));
cl::list<std::string> ensures("ensures", cl::sub(command.sub), cl::value_desc("FACT"),
                              cl::desc("Prove that this holds on return: 'PHASE1 = 0', 'X kept'"));
cl::list<std::string> cpus("cpu", cl::sub(command.sub), cl::value_desc("6502,65c02,65816"),
                           cl::desc("Prove on each of these (default: the machine's)"));
cl::opt<std::string> budget("budget", cl::sub(command.sub), cl::value_desc("N"),
                            cl::desc("Millions of steps that one routine's proof may take"));
cl::opt<bool> anyOrigin("any-origin", cl::sub(command.sub),
                        cl::desc("Prove at each of the 256 offsets in a page"));
cl::opt<bool> strict("strict", cl::sub(command.sub), cl::desc("Fail on warnings"));
cl::opt<bool> fix("fix", cl::sub(command.sub), cl::desc("Apply a fix to the source, if the result proves"));
cl::opt<std::string> formatName("report", cl::sub(command.sub), cl::value_desc("text|json|sarif|junit|html"),
                                cl::desc("The format (default: by the name after -o, else text)"));
cl::opt<std::string> output("o", cl::sub(command.sub), cl::value_desc("FILE"), cl::init("-"),
                            cl::desc("Write the report to this file"));

using Writer = void (*)(llvm::raw_ostream&, const Report&);

constexpr std::array<std::string_view, 5> kFormatNames = {"text", "json", "sarif", "junit", "html"};
constexpr std::array<llvm::StringRef, 5> kExtensions = {".txt", ".json", ".sarif", ".xml", ".html"};
constexpr std::array<Writer, 5> kWriters = {writeText, writeJson, writeSarif, writeJunit, writeHtml};

llvm::Expected<Writer> chosenWriter() {
  if (formatName.getNumOccurrences() == 0) {
    const size_t index =
        llvm::find(kExtensions, llvm::sys::path::extension(output).lower()) - kExtensions.begin();
    return index < kWriters.size() ? kWriters[index] : writeText;
  }
  const Setting name = settingOf(formatName);
  Scanner scanner(name);
  return scanner.finish(kWriters[scanner.choice(kFormatNames, "format")]);
}

llvm::Expected<CheckRequest> flags() {
  llvm::Expected<CheckRequest> request = requestFlags.get();
  if (!request)
    return request;
  CheckOptions& options = request->options;
  for (const Setting& names : settingsOf(cpus))
    if (llvm::Error error = addCpus(names, options.cpus))
      return error;
  if (budget.getNumOccurrences() != 0)
    if (llvm::Error error =
            parseNumber(settingOf(budget), 1, CheckSpec::kLargestBudget).moveInto(options.budget))
      return error;
  options.facts = settingsOf(facts);
  options.intervals = settingsOf(intervals);
  options.exits = settingsOf(exits);
  options.claims = settingsOf(claims);
  options.allowed = settingsOf(allowed);
  options.intents = settingsOf(intents);
  options.returns = settingsOf(returns);
  options.writes = settingsOf(writes);
  options.ensures = settingsOf(ensures);
  options.strict = strict;
  request->anyOrigin = anyOrigin;
  request->fix = fix;
  return request;
}

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

Report reportOn(const Plan& plan) {
  Progress progress(plan.checks.size() + plan.runs.size());
  Report report = carryOut(plan, [&](const std::string& activity) { progress.begin(activity); });
  report.version = NIBPROOF_VERSION;
  report.root = environment("GITHUB_WORKSPACE");
  return report;
}

std::string render(Writer writer, const Report& report) {
  std::string text;
  llvm::raw_string_ostream out(text);
  writer(out, report);
  return text;
}

/// Standard output has the text report, unless another format goes there or the text goes to a file.
llvm::Error publish(const Report& report, Writer writer) {
  const bool onGithub = environment("GITHUB_ACTIONS") == "true";
  const bool toFile = output != "-" && output != "/dev/stdout";
  const bool textShown = toFile != (writer == writeText);
  if (onGithub)
    llvm::errs() << withoutWorkflowCommands(formatDiagnostics(report.diagnostics));
  else
    printDiagnostics(llvm::errs(), report.diagnostics);
  if (textShown && llvm::outs().is_displayed())
    writeText(llvm::outs(), report);
  else if (textShown)
    llvm::outs() << (onGithub ? withoutWorkflowCommands(render(writeText, report))
                              : render(writeText, report));
  if (onGithub)
    writeGithubAnnotations(toFile || textShown ? llvm::outs() : llvm::errs(), report);
  if (!toFile && textShown)
    return llvm::Error::success();
  if (llvm::Error error = refuseToOverwrite(output, report.inputs))
    return error;
  // An error may have kept an include from being read, and an include may have any name.
  const bool namedAsReport =
      llvm::is_contained(llvm::drop_begin(kExtensions), llvm::sys::path::extension(output).lower());
  if (uint64_t size = 0; report.hasBadInput() && !namedAsReport && llvm::sys::fs::is_regular_file(output) &&
                         !llvm::sys::fs::file_size(output, size) && size != 0)
    return failure(output +
                   " is left as it is: after an error in the input, it may be a file that was not reached");
  return writeFile(output, render(writer, report));
}

Exit checkInputs() {
  Writer writer = nullptr;
  CheckRequest request;
  if (llvm::Error error = llvm::joinErrors(chosenWriter().moveInto(writer), flags().moveInto(request)))
    return refuse(std::move(error));
  // An error can hide which files are inputs, so anything that may be one is spared.
  if (llvm::sys::fs::exists(output) &&
      (isSourceName(output) || llvm::sys::path::extension(output) == ".toml"))
    return refuse("-o " + output + " would overwrite a source");
  if (llvm::Error error = media::refuseToReplaceImage(output, ""))
    return refuse(std::move(error));
  request.options.describesLines = writer == writeHtml;
  std::vector<std::string> paths(inputs.begin(), inputs.end());
  if (paths.empty() && !llvm::sys::fs::exists(kProjectFileName))
    return refuse("there is no nibproof.toml here: name a source or a folder, or run 'nibproof init'");
  if (paths.empty())
    paths.emplace_back(kProjectFileName);
  const Report report = reportOn(makePlan(paths, request));
  if (llvm::Error error = publish(report, writer))
    return refuse(std::move(error));
  if (report.hasBadInput())
    return Exit::BadInput;
  return report.verdict() == Verdict::Proved ? Exit::Success : Exit::Failed;
}

} // namespace
} // namespace nibproof::cli
