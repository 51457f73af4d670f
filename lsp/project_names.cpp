#include "lsp/project_names.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::lsp {

std::vector<spec::Setting*> settingsOf(spec::CheckOptions& options) {
  std::vector<spec::Setting*> all;
  for (std::vector<spec::Setting>* list :
       {&options.entries, &options.exits, &options.facts, &options.intervals, &options.claims,
        &options.allowed, &options.returns, &options.writes, &options.ensures})
    for (spec::Setting& setting : *list)
      all.push_back(&setting);
  return all;
}

std::vector<spec::Setting> labelledPartsOf(spec::CheckOptions options) {
  // A rule or a pattern follows the sign.
  for (spec::Setting& setting : llvm::concat<spec::Setting>(options.allowed, options.writes))
    setting.text = llvm::StringRef(setting.text).split('=').first.str();
  std::vector<spec::Setting> parts;
  for (const spec::Setting* setting : settingsOf(options))
    parts.push_back(*setting);
  return parts;
}

std::vector<spec::Setting> labelledPartsOf(const spec::RunRequest& run) {
  std::vector<spec::Setting> parts = run.entries;
  llvm::append_range(parts, run.facts);
  llvm::append_range(parts, run.dumps);
  for (spec::Setting load : run.loads)
    if (const size_t sign = load.text.rfind('@'); sign != std::string::npos) {
      load.text.erase(0, sign + 1);
      load.column += sign + 1;
      parts.push_back(std::move(load));
    }
  for (const spec::KeyedSetting& fact : run.expect.registers) {
    if (fact.key.text.starts_with('['))
      parts.push_back(fact.key);
    parts.push_back(fact.value);
  }
  for (const spec::KeyedSetting& bytes : run.expect.memory)
    parts.push_back(bytes.key);
  // Bytes are otherwise hex, or a file's name.
  for (const spec::KeyedSetting& bytes :
       llvm::concat<const spec::KeyedSetting>(run.expect.memory, run.expect.sectors))
    if (bytes.value.text.starts_with('['))
      parts.push_back(bytes.value);
  return parts;
}

} // namespace nibproof::lsp
