#include "support/error.h"

namespace nibproof {
namespace {

class PlacedError : public llvm::ErrorInfo<PlacedError> {
public:
  static inline char ID = 0;

  explicit PlacedError(Diagnostic placed) : diagnostic(std::move(placed)) {}

  void log(llvm::raw_ostream& out) const override {
    if (!diagnostic.path.empty())
      out << diagnostic.path << ':' << diagnostic.line << ':' << diagnostic.column << ": ";
    out << diagnostic.message;
  }
  std::error_code convertToErrorCode() const override { return llvm::inconvertibleErrorCode(); }

  Diagnostic diagnostic;
};

} // namespace

llvm::Error failure(const llvm::Twine& message) {
  return llvm::createStringError(llvm::inconvertibleErrorCode(), message);
}

llvm::Error toError(Diagnostic diagnostic) { return llvm::make_error<PlacedError>(std::move(diagnostic)); }

std::vector<Diagnostic> toDiagnostics(llvm::Error errors) {
  std::vector<Diagnostic> diagnostics;
  llvm::handleAllErrors(
      std::move(errors), [&](const PlacedError& error) { diagnostics.push_back(error.diagnostic); },
      [&](const llvm::ErrorInfoBase& error) { diagnostics.push_back({.message = error.message()}); });
  return diagnostics;
}

} // namespace nibproof
