// What the flags or a [[check]] table ask for, with labels not yet looked up, so that the same
// options serve a program that is assembled again at another origin or after an edit.
#pragma once

#include "verifier/spec/check_spec.h"
#include "verifier/spec/setting.h"

namespace nibproof::spec {

struct CheckOptions {
  std::vector<Setting> entries;   ///< WHERE. Any at all replace the file's `;@ entry` list.
  std::vector<Setting> exits;     ///< WHERE
  std::vector<Setting> facts;     ///< FACT. A later one overrides an earlier one.
  std::vector<Setting> intervals; ///< WHERE=32,40
  std::vector<Setting> claims;    ///< FROM..TO = 65
  std::vector<Setting> allowed;   ///< WHERE=write-tail
  std::vector<Setting> intents;   ///< phase1 or endless
  std::vector<Setting> returns;   ///< WHERE skip 3 keeps X,Y
  std::vector<Setting> writes;    ///< WHERE=PATTERN
  std::vector<Setting> ensures;   ///< FACT, or X kept
  std::vector<Cpu> cpus;
  std::optional<MachineKind> machine;
  std::optional<unsigned> budget;
  bool strict = false;
  bool describesLines = false;
};

/// Merges the options with the program's `;@` annotations. Every error is reported, not only the first.
llvm::Expected<CheckSpec> buildCheckSpec(const Program& program, const CheckOptions& options);

} // namespace nibproof::spec
