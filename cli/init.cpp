// nibproof init
#include "cli/progress.h"
#include "cli/request_flags.h"
#include "support/text.h"
#include "support/write_file.h"
#include "verifier/driver/check.h"
#include "verifier/driver/plan.h"
#include "verifier/report/digest.h"
#include "verifier/report/starter_project.h"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace nibproof::cli {

using namespace driver;
using namespace report;
using namespace spec;

namespace {

namespace cl = llvm::cl;
namespace fs = llvm::sys::fs;

Exit initProject();

Command command("init", "Find the timed routines and write a nibproof.toml", "[SOURCE | FOLDER]...",
                "nibproof init writer.s", initProject);

RequestFlags requestFlags(command);
cl::list<std::string> inputs(cl::Positional, cl::sub(command.sub));
cl::opt<std::string> output("o", cl::sub(command.sub), cl::value_desc("FILE"), cl::init(kProjectFileName),
                            cl::desc("Write this file (default: nibproof.toml); - prints it"));

std::vector<CheckRequest> requestsFor(const CheckRequest& flags, std::vector<Diagnostic>& diagnostics) {
  std::vector<CheckRequest> requests =
      inputs.empty() ? sourcesIn(".", flags, diagnostics) : std::vector<CheckRequest>();
  for (const std::string& path : inputs)
    if (fs::is_directory(path))
      llvm::append_range(requests, sourcesIn(path, flags, diagnostics));
    else
      requests.emplace_back(flags).input.path = path;
  return requests;
}

/// Gives a table for each source that has something to check.
std::string survey(std::vector<CheckRequest> requests, Report& report) {
  std::string tables;
  Progress progress(requests.size());
  for (CheckRequest& request : requests) {
    progress.begin("checking " + request.input.path);
    request.optional = true;
    const size_t before = report.checks.size();
    runCheck(request, report);
    if (report.checks.size() == before)
      continue;
    const std::string table =
        checkTable(request, report.checks.back(), llvm::sys::path::parent_path(output).str());
    if (validUtf8(table) != table)
      report.diagnostics.push_back(
          {Diagnostic::Level::Error,
           "TOML cannot hold a name that is not UTF-8; rename the file or its folder",
           printable(request.input.path)});
    tables += table;
  }
  return tables;
}

Exit initProject() {
  llvm::Expected<CheckRequest> flags = requestFlags.get();
  if (!flags)
    return refuse(flags.takeError());
  if (output != "-" && (fs::exists(output) || fs::is_symlink_file(output)))
    return refuse(output + " exists and is left as it is; '-o -' prints what init would write");
  Report report;
  std::vector<CheckRequest> requests = requestsFor(*flags, report.diagnostics);
  if (requests.empty() && report.diagnostics.empty())
    return refuse("found no .s or .asm file, and no binary with a debug file: name the source");
  const std::string tables = survey(std::move(requests), report);
  printDiagnostics(llvm::errs(), report.diagnostics);
  if (report.hasBadInput())
    return Exit::BadInput;
  if (tables.empty()) {
    llvm::errs() << "nibproof: found no timed routine, so " << output << " was not written\n";
    return Exit::Failed;
  }
  if (llvm::Error error = writeFile(output, projectHeading() + tables))
    return refuse(std::move(error));
  if (output != "-")
    llvm::outs() << "wrote " << output << ": " << describeTotals(report) << "\nnext: nibproof check"
                 << (output == kProjectFileName ? "" : " " + output) << "\n";
  return Exit::Success;
}

} // namespace
} // namespace nibproof::cli
