// The flags that say what to load and where to start, which `check` and `init` share.
#pragma once

#include "cli/source_options.h"
#include "verifier/spec/check_request.h"

namespace nibproof::cli {

class RequestFlags {
public:
  explicit RequestFlags(Command& command);

  /// A request with no path.
  llvm::Expected<spec::CheckRequest> get() const;

private:
  SourceOptions source_;
  llvm::cl::opt<std::string> origin_;
  llvm::cl::opt<std::string> machine_;
  llvm::cl::list<std::string> entries_;
  llvm::cl::list<std::string> debugFiles_;
  llvm::cl::list<std::string> pieces_;
};

} // namespace nibproof::cli
