#include "verifier/input/debug/run_addresses.h"

#include "support/number.h"
#include "verifier/input/debug/source_index.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Path.h>

#include <set>

namespace nibproof::input {
namespace {

/// A label on the very line that made the bytes counts for more than one above it.
constexpr unsigned kOwnLineVote = 3;

/// The first bytes after each line that may move the location counter: an `.org` or `.reloc`, the call of a
/// macro that holds one, or the inclusion of a file that ends with one.
std::map<const Emission*, Stretch> findCuts(const DebugInfo& info, const SourceIndex& index) {
  std::map<const Emission*, Stretch> cuts;
  std::set<llvm::StringRef> movers; // Of macros and files.
  for (size_t known = SIZE_MAX; std::exchange(known, movers.size()) != movers.size();)
    for (uint32_t file = 0; file < info.files.size(); ++file) {
      llvm::StringRef macro;
      for (SourceLoc loc{file, 1}; loc.line <= index.lineCount(file); ++loc.line) {
        const ForeignLine line = index.line(loc);
        if (line.is({".macro", ".mac", ".endmacro", ".endmac"}))
          macro = llvm::getToken(line.operand).first;
        if (line.is({".define"}) && line.operand.contains_insensitive(".org"))
          movers.insert(llvm::getToken(line.operand, " \t(").first);
        const bool sets = line.is({".org"}) || (line.label == "*" && line.op == "=");
        if (!sets && !line.is({".reloc"}) && !movers.contains(line.op) &&
            !(line.op.empty() && movers.contains(line.label)) &&
            !(line.is({".include"}) && movers.contains(llvm::sys::path::filename(line.operand.trim('"')))))
          continue;
        const SourceLoc from{file, loc.line + (line.is({".include"}) ? 1 : 0)};
        const Emission* next = macro.empty() ? index.madeFrom(from, false) : nullptr;
        if (next == nullptr)
          movers.insert(macro.empty() ? llvm::sys::path::filename(info.files[file].path) : macro);
        else if (line.is({".reloc"}) && index.assembled(loc))
          cuts[next] = {};
        else
          cuts[next] = {loc, !sets || !index.assembled(loc), true};
      }
    }
  return cuts;
}

/// An `.org` stays in force when the source turns to another segment, or back to one.
void cutAtSegments(const DebugInfo& info, const SourceIndex& index,
                   std::map<const Emission*, Stretch>& cuts) {
  std::set<std::pair<uint32_t, uint32_t>> origins;
  for (const Stretch& cut : llvm::make_second_range(cuts))
    if (cut.directive.line != 0)
      origins.emplace(cut.directive.file, cut.directive.line);
  for (uint32_t file = 0; file < info.files.size(); ++file) {
    bool inForce = llvm::any_of(origins, [&](const auto& origin) { return origin.first != file; });
    for (SourceLoc loc{file, 1}; !origins.empty() && loc.line <= index.lineCount(file); ++loc.line) {
      const ForeignLine line = index.line(loc);
      if (origins.contains({file, loc.line}) || (line.is({".reloc"}) && index.assembled(loc)))
        inForce = origins.contains({file, loc.line});
      else if (inForce && line.is({".segment", ".code", ".data", ".rodata", ".popseg"}))
        if (const Emission* next = index.madeFrom(loc, false))
          cuts.try_emplace(next, Stretch{loc, true, true});
    }
  }
}

/// ACME reports all that a macro or a loop makes on one line, at the address where it is loaded.
void refuseHiddenRelocations(DebugInfo& info, const SourceIndex& index) {
  std::set<llvm::StringRef> macros;
  for (const Emission& made : info.emissions) {
    std::vector<SourceLoc> lines = {made.loc};
    llvm::append_range(lines, index.loopClosedBy(made.loc));
    for (size_t at = 0; at < lines.size(); ++at) {
      const llvm::StringRef code = index.line(lines[at]).code;
      if (at != 0 && code.contains_insensitive("!pseudopc"))
        return info.report(Diagnostic::Level::Error, made.loc,
                           "cannot tell where this code runs, since its !pseudopc is inside a macro or a "
                           "loop; put it outside");
      for (llvm::StringRef rest = code.split('+').second; !rest.empty(); rest = rest.split('+').second)
        if (const llvm::StringRef name = firstWord(rest.ltrim()); macros.insert(name).second)
          llvm::append_range(lines, index.bodyOfMacro(name));
    }
  }
}

/// In ld65's file a stretch is a whole segment, until it is cut at each `.org` and `.reloc`.
void cutAtOrigins(DebugInfo& info, const SourceIndex& index) {
  std::map<const Emission*, Stretch> cuts = findCuts(info, index);
  // Nothing shows which of a macro's bytes lie before its `.org`, and which after.
  for (Emission& made : info.emissions)
    if (const auto cut = cuts.find(made.fromMacro ? index.madeBy(made.loc) : nullptr); cut != cuts.end())
      made.unplaced =
          cut->second.directive.file == made.loc.file && cut->second.directive.line == made.loc.line;
  cutAtSegments(info, index, cuts);
  // A macro may change the segment too.
  for (const auto& [made, cut] : cuts)
    for (Stretch& segment : info.stretches)
      segment = cut.directive.line != 0 ? Stretch{cut.directive, true} : segment;
  if (!info.emissions.empty())
    info.stretches[info.emissions.front().stretch] = {};
  uint32_t segment = 0;
  uint32_t current = 0;
  for (Emission& made : info.emissions) {
    if (made.stretch != segment)
      current = segment = made.stretch;
    if (const auto cut = cuts.find(&made); cut != cuts.end()) {
      current = info.stretches.size();
      info.stretches.push_back(cut->second);
    }
    made.stretch = current;
  }
}

/// For each stretch, how many labels speak for each distance from the listed address to the run address.
std::vector<std::map<int64_t, unsigned>> pollLabels(const DebugInfo& info, const SourceIndex& index) {
  std::vector<std::map<int64_t, unsigned>> votes(info.stretches.size());
  const auto vote = [&](SourceLoc loc, uint32_t value) {
    const ForeignLine line = index.line(loc);
    // A label with no bytes of its own may mark the end of one stretch as well as the start of the next.
    const Emission* made =
        line.op != "=" && (!line.label.empty() || line.is({".proc"})) ? index.madeFrom(loc, true) : nullptr;
    if (made == nullptr || made->unplaced)
      return;
    // One that stands above a cut has the address that was in force before it.
    const Stretch& stretch = info.stretches[made->stretch];
    if (!stretch.isCut ||
        (stretch.directive.file == loc.file ? stretch.directive.line < loc.line : made->loc.file == loc.file))
      votes[made->stretch][int64_t{value} - made->address] += index.madeBy(loc) != nullptr ? kOwnLineVote : 1;
  };
  std::map<llvm::StringRef, uint32_t> values;
  for (const Symbol& symbol : info.symbols)
    if (symbol.loc.line != 0 && symbol.isLabel)
      vote(symbol.loc, symbol.value);
    else if (info.syntax == ForeignSyntax::Acme)
      values.emplace(symbol.name, symbol.value);
  for (uint32_t file = 0; file < info.files.size() && !values.empty(); ++file)
    for (SourceLoc loc{file, 1}; loc.line <= index.lineCount(file); ++loc.line)
      if (const auto known = values.find(index.line(loc).label);
          known != values.end() && index.assembled(loc))
        vote(loc, known->second);
  return votes;
}

/// The directive's operand, if it is a number or a name that stands for one.
std::optional<uint64_t> declaredAddress(const DebugInfo& info, const SourceIndex& index,
                                        SourceLoc directive) {
  const llvm::StringRef operand = index.line(directive).operand.split('{').first.trim();
  std::vector<llvm::StringRef> definitions;
  for (uint32_t file = 0; file < info.files.size(); ++file)
    for (SourceLoc loc{file, 1}; loc.line <= index.lineCount(file); ++loc.line) {
      const ForeignLine line = index.line(loc);
      // Of a variable, only the last value is written down.
      if (line.is({".set", "!set"}) &&
          (line.label == operand || line.operand.split('=').first.trim() == operand))
        return std::nullopt;
      if (line.label == operand)
        definitions.push_back(line.op == "=" ? line.operand : "");
    }
  std::set<uint32_t> values;
  for (const Symbol& symbol : info.symbols)
    if (symbol.name == operand)
      values.insert(symbol.value);
  if (!values.empty())
    return values.size() == 1 ? std::optional<uint64_t>(*values.begin()) : std::nullopt;
  return parseUnsigned(definitions.size() == 1 ? definitions[0] : operand);
}

} // namespace

void learnOperands(DebugInfo& info) {
  std::map<std::string, std::optional<uint32_t>> values;
  for (const Emission& made : info.emissions) {
    const ForeignLine line(made.text, info.syntax);
    const llvm::StringRef name = line.bareOperand();
    if (made.shown.size() < 2 || line.instruction() == Op::Invalid || !isForeignName(name) ||
        isLocalName(name, info.syntax))
      continue;
    const Opcode& opcode = decode(Cpu::W65816, made.shown[0]);
    if (opcode.op != line.instruction() || opcode.size != made.shown.size() || opcode.size > 3 ||
        opcode.mode == Mode::Relative || opcode.mode == Mode::RelativeLong || opcode.mode == Mode::BlockMove)
      continue;
    const uint32_t value = made.shown[1] | (opcode.size == 3 ? made.shown[2] << 8 : 0);
    if (const auto [known, isNew] = values.try_emplace(name.str(), value); !isNew && known->second != value)
      known->second.reset();
  }
  for (const Symbol& symbol : info.symbols)
    values.erase(symbol.name);
  for (const auto& [name, value] : values)
    if (value)
      info.symbols.push_back({.name = name, .value = *value});
}

void settleRunAddresses(DebugInfo& info) {
  if (info.syntax == ForeignSyntax::Tass)
    return;
  const SourceIndex index(info);
  if (info.syntax == ForeignSyntax::Ca65)
    cutAtOrigins(info, index);
  else
    refuseHiddenRelocations(info, index);
  const std::vector<std::map<int64_t, unsigned>> votes = pollLabels(info, index);
  std::vector<std::optional<int64_t>> shifts(info.stretches.size());
  // ACME lists the true addresses of all that is outside `!pseudopc`.
  shifts[0] = 0;
  for (const auto& [shift, weight] : votes[0])
    if (shift != 0 && weight >= kOwnLineVote)
      return info.error("a label's value is not the address that this file lists for it, so it cannot be "
                        "told where the code runs; put each !pseudopc on a line of its own");
  for (Emission& made : info.emissions) {
    std::optional<int64_t>& shift = shifts[made.stretch];
    const std::map<int64_t, unsigned>& poll = votes[made.stretch];
    const SourceLoc directive = info.stretches[made.stretch].directive;
    const bool inDoubt = info.stretches[made.stretch].inDoubt;
    if (!shift && directive.line != 0 && !inDoubt && (poll.empty() || info.syntax == ForeignSyntax::Acme))
      if (const std::optional<uint64_t> address = declaredAddress(info, index, directive);
          address && (poll.empty() || poll.contains(*address - made.address)))
        shift = *address - made.address;
    if (!shift && !poll.empty())
      shift = std::max_element(poll.begin(), poll.end(), llvm::less_second())->first;
    if (!shift && inDoubt && ForeignLine(made.text, info.syntax).instruction() == Op::Invalid)
      continue;
    made.unplaced |= !shift && directive.line != 0;
    if (made.unplaced) {
      if (const size_t place = &made - info.emissions.data(); place != 0)
        made.address = info.emissions[place - 1].address + (made.offset - info.emissions[place - 1].offset);
      continue;
    }
    shift = shift.value_or(0);
    made.address += *shift;
  }
}

} // namespace nibproof::input
