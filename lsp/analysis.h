// One check that is being kept up to date: its last assembly, and its proof, which is due, running or done.
#pragma once

#include "lsp/findings.h"
#include "lsp/line_shift.h"
#include "lsp/name_index.h"
#include "lsp/planner.h"
#include "lsp/worker.h"

#include <chrono>
#include <memory>

namespace nibproof::lsp {

class Analysis {
public:
  using Clock = std::chrono::steady_clock;

  Analysis(const Workspace& workspace, Recipe recipe) : workspace_(workspace), recipe_(std::move(recipe)) {}

  /// Assembles again. If that makes a difference, the proof is dropped and a new one is due. Gives whether it
  /// now reads other files than it did.
  bool refresh();
  bool isDue() const { return due_; }
  void startProof();
  /// The proof's, while it runs; else null.
  const Worker* worker() const { return worker_.get(); }
  /// To be called when the worker has something to read. Gives whether the proof has ended.
  bool collect();
  bool isProving() const { return due_ || worker_ != nullptr; }
  /// Answers wait for a proof until this time, so that a quick one causes no flicker.
  Clock::time_point patientUntil() const { return patientUntil_; }
  bool isAwaited() const { return isProving() && Clock::now() < patientUntil_; }

  const Recipe& recipe() const { return recipe_; }
  const Assembly& assembly() const { return assembly_; }
  const NameIndex& names() const;
  /// While a proof is under way, the notices are those of the one before, and there are no timings.
  const Findings& findings() const { return findings_; }

  const std::set<std::string>& inputKeys() const { return inputKeys_; }
  bool reads(const std::string& key) const { return inputKeys_.contains(key); }
  /// Whether it failed for want of a file, which could turn up in more folders than are worth watching.
  bool lacksFile() const;
  /// From the file's lines as the findings have them, to its lines as they are now.
  LineShift shiftOf(Texts& texts, const std::string& path) const;
  /// For another assembler's build, a source that is no longer what was built; else null.
  const SourceFile* editedSinceBuild(Texts& texts) const;

private:
  bool isSameAs(const Assembly& other) const;
  void setFindings(Findings findings);

  const Workspace& workspace_;
  Recipe recipe_;
  Assembly assembly_;
  std::set<std::string> inputKeys_;
  std::optional<DiskWatch> build_;         ///< The binaries and debug files that `assembly_` was loaded from.
  mutable std::optional<NameIndex> names_; ///< Made when it is first asked for.
  Findings findings_;
  std::vector<SourceFile> foundIn_; ///< The texts that `findings_` are about.
  bool due_ = false;
  std::unique_ptr<Worker> worker_;
  Clock::time_point patientUntil_;
};

} // namespace nibproof::lsp
