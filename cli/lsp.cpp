// nibproof lsp
#include "cli/command.h"
#include "lsp/server.h"

namespace nibproof::cli {
namespace {

Exit serveEditor() { return lsp::serve(NIBPROOF_VERSION) ? Exit::Success : Exit::Failed; }

Command command("lsp", "Serve an editor: diagnostics, cycle totals and navigation", "[--stdio]",
                "nibproof lsp", serveEditor);

llvm::cl::opt<bool>
    stdio("stdio", llvm::cl::sub(command.sub),
          llvm::cl::desc("Use standard input and output, as it does anyway; clients pass this"));

} // namespace
} // namespace nibproof::cli
