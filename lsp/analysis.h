// One program that is being kept checked: its last assembly, and its proof, running or done.
#pragma once

#include "lsp/view.h"
#include "lsp/worker.h"

#include <chrono>
#include <memory>

namespace nibproof::lsp {

class Analysis {
public:
  using Clock = std::chrono::steady_clock;

  explicit Analysis(Recipe recipe) : recipe_(std::move(recipe)) {}

  bool stale = true; ///< Something that it reads has changed.

  /// Drops a running proof, assembles, and unless that fails, starts a new one.
  void restart(const Workspace& workspace);
  /// The proof's, while it runs; else null.
  const Worker* worker() const { return worker_.get(); }
  /// To be called when the worker has something to read. Gives whether the proof has ended.
  bool collect(const Workspace& workspace);
  /// Answers wait for a proof until this time, so that a quick one causes no flicker.
  Clock::time_point patientUntil() const { return patientUntil_; }
  bool isAwaited() const { return worker_ != nullptr && Clock::now() < patientUntil_; }

  const Findings& findings() const { return findings_; }
  bool reads(const std::string& path) const { return stamps_.contains(path); }
  /// Whether a file has changed on disk that is not read from the editor.
  bool changedOnDisk(const Workspace& workspace) const;
  /// Nothing if the document is none of the program's files.
  std::optional<View> viewOf(const Workspace& workspace, const std::string& path);
  /// For a file whose lines may have moved since it was built.
  std::optional<LineShift> shiftOf(const Workspace& workspace, const std::string& path) const;

private:
  using Stamp = std::pair<int64_t, uint64_t>;
  static Stamp stampOf(const std::string& path);
  std::optional<uint32_t> fileAt(const std::string& path) const;

  Recipe recipe_;
  Assembly assembly_;
  std::optional<NameIndex> names_; ///< Made when it is first asked for.
  Findings findings_;
  std::unique_ptr<Worker> worker_;
  Clock::time_point patientUntil_;
  std::map<std::string, Stamp> stamps_; ///< Of every file that was read.
};

} // namespace nibproof::lsp
