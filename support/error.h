// Errors that a user can cause, as llvm::Error: with or without a place, alone or in a list.
#pragma once

#include "support/diagnostic.h"

#include <llvm/Support/Error.h>

#include <optional>

namespace nibproof {

/// An error with no place of its own.
llvm::Error failure(const llvm::Twine& message);

/// An error that keeps its place.
llvm::Error toError(Diagnostic diagnostic);

/// One diagnostic for each error in the list; those that never had a place get none.
std::vector<Diagnostic> toDiagnostics(llvm::Error errors);

/// Collects errors, so that a reader can go on and report all of them at once.
class ErrorList {
public:
  void keep(llvm::Error error) { errors_ = llvm::joinErrors(std::move(errors_), std::move(error)); }
  /// The value, or nothing if there was an error to keep.
  template <typename T>
  std::optional<T> keep(llvm::Expected<T> value) {
    if (value)
      return std::move(*value);
    keep(value.takeError());
    return std::nullopt;
  }
  llvm::Error takeErrors() { return std::move(errors_); }

private:
  llvm::Error errors_ = llvm::Error::success();
};

} // namespace nibproof
