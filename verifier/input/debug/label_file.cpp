// Files that hold names and values alone.
#include "support/number.h"
#include "verifier/input/debug/readers.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::input {

using llvm::StringRef;

namespace {

/// `al C:0800 .write`, `write = $800` or BeebAsm's `'.write':2048L`.
std::optional<Symbol> labelIn(StringRef entry) {
  StringRef name;
  std::optional<uint64_t> value;
  if (entry = entry.trim(); entry.startswith("al ") && !entry.contains('=')) {
    const auto [address, rest] = llvm::getToken(entry.drop_front(3));
    value = parseUnsigned("$" + address.substr(address.find(':') + 1).str());
    name = rest.trim();
    name.consume_front(".");
  } else if (entry.consume_front("'")) {
    const auto [quoted, number] = entry.split("':");
    value = parseUnsigned(number.trim().rtrim('L'));
    name = quoted.ltrim('.');
  } else {
    entry.consume_front("!addr");
    const auto [left, right] = entry.split(';').first.split('=');
    value = parseUnsigned(right.trim());
    name = left.trim().rtrim(": \t");
  }
  if (!value || *value > UINT32_MAX || name.empty() || name.find_first_of(" \t") != StringRef::npos)
    return std::nullopt;
  return Symbol{.name = name.str(), .value = static_cast<uint32_t>(*value)};
}

std::vector<StringRef> labelEntries(StringRef text) {
  llvm::SmallVector<StringRef, 0> entries;
  // BeebAsm prints its list on one line, after anything else that it has to say.
  if (const size_t list = text.find("[{'"); list != StringRef::npos)
    text.substr(list + 2).split("}]").first.split(entries, ',');
  else
    text.split(entries, '\n');
  llvm::erase_if(entries, [](StringRef entry) { return entry.split(';').first.trim().empty(); });
  return {entries.begin(), entries.end()};
}

} // namespace

bool isLabelFile(StringRef text) {
  // 64tass also lists strings and other values that are no addresses.
  const std::vector<StringRef> entries = labelEntries(text);
  return entries.empty() || 2 * static_cast<size_t>(llvm::count_if(
                                    entries, [](StringRef entry) { return labelIn(entry).has_value(); })) >
                                entries.size();
}

DebugInfo readLabelFile(const DebugFile& file) {
  DebugInfo info{.path = file.path};
  for (StringRef entry : labelEntries(file.text))
    if (std::optional<Symbol> symbol = labelIn(entry))
      info.symbols.push_back(std::move(*symbol));
  return info;
}

} // namespace nibproof::input
