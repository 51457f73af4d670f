#include "asm/core/pass.h"
#include "asm/source/limits.h"

namespace nibproof::assembler {

Assembly runPasses(Session& session) {
  // Real sources settle in two to four passes. Beyond that, large ones get fewer than small ones.
  constexpr unsigned kUsualPasses = 6;
  constexpr size_t kMostBytes = size_t{2} * limits::kExpandedMebibytes << 20;
  session.replay.reserve(session.files[0].text.size());
  session.symbols.reserve(session.files[0].text.size() / 64);
  size_t bytes = 0;
  while (true) {
    ++session.pass;
    session.symbols.beginPass();
    const auto learnt = [&] {
      return std::tuple(session.originsUsed, session.beyondMerlin8, session.notMerlin32);
    };
    const auto before = learnt();
    Pass pass(session);
    pass.run();
    const SymbolEntry* changed = session.symbols.endPass();
    if (pass.report().stopped() || (session.pass > 1 && changed == nullptr && learnt() == before))
      return pass.takeResult();

    bytes += pass.bytesMade();
    for (uint32_t file = 0; file < session.files.size(); ++file)
      bytes += session.files[file].text.size();
    if (session.pass < limits::kPasses && (session.pass < kUsualPasses || bytes < kMostBytes))
      continue;
    const std::string what = changed != nullptr ? "the value of '" + changed->name.str() + "'" : "the layout";
    pass.report().add(
        pass.report().makeAt(Diagnostic::Level::Error, changed != nullptr ? changed->loc : SourceLoc{},
                             what + " still changes after " + Twine(session.pass) +
                                 " passes; a forward reference to it decides a size or a condition"));
    return pass.takeResult();
  }
}

} // namespace nibproof::assembler
