#include "verifier/spec/setting.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/Path.h>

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

llvm::Error Setting::error(const llvm::Twine& message, size_t offset) const {
  if (file.empty())
    return toError({.message = (flag.empty() ? "'" : flag + " '") + text + "': " + message.str()});
  return toError({.message = message.str(),
                  .path = file,
                  .line = line,
                  .column = column + static_cast<uint32_t>(offset),
                  .lineText = sourceLine});
}

std::string joinPath(llvm::StringRef folder, llvm::StringRef name) {
  llvm::SmallString<128> joined(llvm::sys::path::is_absolute(name) ? "" : folder);
  llvm::sys::path::append(joined, name);
  llvm::sys::path::remove_dots(joined);
  return joined.empty() ? "." : joined.str().str();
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
