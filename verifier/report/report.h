// Everything that one `nibproof check` found, and the formats in which it can be written.
#pragma once

#include "asm/program/program.h"
#include "support/diagnostic.h"
#include "verifier/model/results.h"

namespace nibproof::report {

struct CheckReport {
  std::string name; ///< From the [[check]] table; may be empty.
  CheckResult result;
  Program program; ///< For the HTML page, which shows the source.
};

/// One [[run]] table on one CPU.
struct RunReport {
  std::string name;
  Place place; ///< Of the table.
  Cpu cpu = Cpu::Nmos6502;
  uint64_t cycles = 0;
  std::vector<Finding> findings;

  bool passed() const;
};

struct Report {
  std::string version;             ///< nibproof's own.
  std::string root;                ///< The checkout, where known. SARIF and GitHub want paths relative to it.
  std::vector<std::string> inputs; ///< Every file that was read.
  std::vector<CheckReport> checks;
  std::vector<RunReport> runs;
  std::vector<Diagnostic> diagnostics; ///< About the inputs: assembly errors and warnings, bad settings.

  /// Several tables may name one source, and its messages are given once.
  void add(const std::vector<Diagnostic>& more);
  void append(Report later);

  bool hasBadInput() const;
  /// The worst of its parts. Bad input, or nothing checked, is Unproved; a failed run is Violated.
  Verdict verdict() const;
};

/// In colour where the stream is a terminal and NO_COLOR is not set. The diagnostics are left to the caller.
void writeText(llvm::raw_ostream& out, const Report& report);
void writeJson(llvm::raw_ostream& out, const Report& report);
void writeSarif(llvm::raw_ostream& out, const Report& report);
void writeJunit(llvm::raw_ostream& out, const Report& report);
void writeHtml(llvm::raw_ostream& out, const Report& report);

/// Workflow commands, which GitHub Actions shows beside the lines of a change.
void writeGithubAnnotations(llvm::raw_ostream& out, const Report& report);

/// The text, changed where GitHub Actions would take a piece of it for a workflow command.
std::string withoutWorkflowCommands(std::string text);

} // namespace nibproof::report
