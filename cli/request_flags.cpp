#include "cli/request_flags.h"

#include "verifier/spec/parse.h"

namespace nibproof::cli {

using namespace spec;

namespace cl = llvm::cl;

RequestFlags::RequestFlags(Command& command)
    : source_(command), origin_("origin", cl::sub(command.sub), cl::value_desc("ADDR"),
                                cl::desc("Where a raw binary or a REL module is loaded")),
      machine_("machine", cl::sub(command.sub), cl::value_desc("ii+|iie|iie-enhanced|iie-iwm|iic|iigs"),
               cl::desc("The computer (default: iie)")),
      entries_("entry", cl::sub(command.sub), cl::value_desc("WHERE"),
               cl::desc("A routine to check, by label or address (default: found)")),
      debugFiles_("debug", cl::sub(command.sub), cl::value_desc("FILE"), cl::desc(kDebugHelp)),
      pieces_("load", cl::sub(command.sub), cl::value_desc("FILE@ADDR"),
              cl::desc("A further piece of the binary")) {}

llvm::Expected<CheckRequest> RequestFlags::get() const {
  CheckRequest request;
  if (llvm::Error error = source_.get().moveInto(request.input.assemble))
    return error;
  if (origin_.getNumOccurrences() != 0)
    if (llvm::Error error = parseNumber(settingOf(origin_), 0, 0xFFFF).moveInto(request.input.origin))
      return error;
  if (machine_.getNumOccurrences() != 0)
    if (llvm::Error error = parseMachine(settingOf(machine_)).moveInto(request.options.machine))
      return error;
  request.input.assemble.debugFiles.assign(debugFiles_.begin(), debugFiles_.end());
  request.input.assemble.pieces.assign(pieces_.begin(), pieces_.end());
  request.options.entries = settingsOf(entries_);
  return request;
}

} // namespace nibproof::cli
