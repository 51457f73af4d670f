// Collects one pass's diagnostics: one error a line, each with its macro and include chain.
#pragma once

#include "asm/core/reader.h"

#include <llvm/ADT/Twine.h>

#include <set>
#include <utility>

namespace nibproof::assembler {

using llvm::Twine;

class Reporter {
public:
  /// Keeps the reporter quiet for as long as it lives.
  class Hush {
  public:
    explicit Hush(Reporter& reporter) : reporter_(reporter) { ++reporter_.hushes_; }
    ~Hush() { --reporter_.hushes_; }

  private:
    Reporter& reporter_;
  };

  /// A pass that cannot be the last is `quiet`: it reports only what stops it.
  Reporter(const FileSet& files, Reader& reader, bool quiet)
      : files_(files), reader_(reader), quiet_(quiet) {}

  // `where` points into the current line. Each gives the diagnostic, or null if it was dropped.
  Diagnostic* error(const char* where, const Twine& message);
  Diagnostic* warning(const char* where, const Twine& message);
  /// An error that also ends the assembly.
  void stop(const char* where, const Twine& message);
  /// Whether an error here would be kept; ask before a costly message.
  bool wantsError();
  bool hushed() const { return hushes_ > 0; }
  /// Whether anything was reported since the last call, even if it was dropped.
  bool takeAttempt() { return std::exchange(attempted_, false); }

  /// Not reported yet: for what only the end of the pass can decide.
  Diagnostic make(Diagnostic::Level level, const char* where, const Twine& message) const;
  Diagnostic makeAt(Diagnostic::Level level, SourceLoc loc, const Twine& message) const;
  void add(Diagnostic diagnostic);

  bool failed() const { return errors_ > 0; }
  bool stopped() const { return stopped_; }
  std::vector<Diagnostic> take();

private:
  /// The file and line, then those of the call that the user sees.
  using Place = std::array<uint32_t, 4>;

  Place place() const;
  Diagnostic inFrame(const Frame& frame, Diagnostic::Level level, const char* where,
                     const Twine& message) const;

  const FileSet& files_;
  Reader& reader_;
  bool quiet_;
  int hushes_ = 0;
  bool attempted_ = false;
  bool stopped_ = false;
  bool dropped_ = false;
  size_t errors_ = 0;
  std::set<Place> errorPlaces_;
  std::set<Place> warningPlaces_;
  std::vector<Diagnostic> diagnostics_;
};

} // namespace nibproof::assembler
