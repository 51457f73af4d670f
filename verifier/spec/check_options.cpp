#include "verifier/spec/check_options.h"

#include "asm/program/address_map.h"
#include "support/hex.h"
#include "verifier/model/apple2.h"
#include "verifier/spec/scanner.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::spec {
namespace {

enum class Keyword : uint8_t {
  Entry,
  Exit,
  Assume,
  Interval,
  Cycles,
  Allow,
  Intend,
  Returns,
  Writes,
  Ensures
};

constexpr uint32_t kMostCycles = 1'000'000'000;

/// Skips a remark after an annotation, and tells whether another annotation follows.
bool nextAnnotation(Scanner& scanner) {
  const llvm::StringRef rest = scanner.rest();
  const llvm::StringRef remark = rest.substr(0, rest.find(";@"));
  const llvm::StringRef words = remark.ltrim(" \t;");
  const llvm::StringRef gap = remark.drop_back(words.size());
  if (scanner.failed() || (!words.empty() && (gap.empty() || gap == " ")))
    return false;
  // What was meant for the prover must not pass as a remark.
  // Some keywords are too common a start for a remark to be refused.
  const std::string_view first = words.split(' ').first;
  if (llvm::is_contained(
          llvm::makeArrayRef(kAnnotationKeywords).take_front(static_cast<size_t>(Keyword::Intend)), first) ||
      looksLikeFact(words)) {
    scanner.skip(gap.size());
    scanner.fail(scanner.position(),
                 "each annotation starts with its own ';@', and each fact with ';@ assume'");
  }
  scanner.skip(remark.size());
  return scanner.accept(";@");
}

class SpecBuilder {
public:
  explicit SpecBuilder(const Program& program) : program_(program), map_(program, Cpu::W65816) {}

  llvm::Expected<CheckSpec> build(const CheckOptions& options) {
    for (const Annotation& annotation : program_.annotations)
      readAnnotation(annotation);
    bindFacts();
    if (!options.entries.empty())
      spec_.entries.clear();
    readEach(options.entries, [&](Scanner& scanner) { readEntry(scanner); });
    readEach(options.exits, [&](Scanner& scanner) { spec_.exits.insert(scanner.address()); });
    readEach(options.facts, [&](Scanner& scanner) {
      if (std::optional<Fact> fact = readEntryFact(scanner))
        spec_.facts.push_back(std::move(*fact));
    });
    readEach(options.intervals,
             [&](Scanner& scanner) { readInterval(scanner, 0, readLineAndEquals(scanner)); });
    readEach(options.allowed, [&](Scanner& scanner) { readAllow(scanner, readLineAndEquals(scanner)); });
    readEach(options.claims, [&](Scanner& scanner) { readClaim(scanner, {}); });
    readEach(options.intents, [&](Scanner& scanner) { readIntent(scanner, std::nullopt); });
    readEach(options.returns, [&](Scanner& scanner) {
      const uint16_t address = scanner.address();
      scanner.accept("=");
      readReturns(scanner, address);
    });
    readEach(options.writes, [&](Scanner& scanner) {
      const Addresses line = readLineAndEquals(scanner);
      const Addresses starts = burstStartsIn(line);
      spec_.writes.push_back({starts, starts.empty() ? std::optional(line.front()) : std::nullopt,
                              readNibblePattern(scanner, scanner.rest().size())});
    });
    readEach(options.ensures, [&](Scanner& scanner) { spec_.ensures.push_back(readPromise(scanner)); });
    // The IIc's own drives are always in slot 6.
    if (options.machine == MachineKind::IIc)
      spec_.facts.insert(
          spec_.facts.begin(),
          {.target = Fact::Target::Slot, .values = ByteSet::of(kDefaultSlot), .text = "slot = 6"});
    if (llvm::Error errors = errors_.takeErrors())
      return errors;
    spec_.cpus = options.cpus;
    spec_.machine = options.machine.value_or(spec_.machine);
    spec_.budget = options.budget.value_or(spec_.budget);
    spec_.strict = options.strict;
    spec_.describesLines = options.describesLines;
    return std::move(spec_);
  }

private:
  using Addresses = std::vector<uint16_t>;

  /// Where an `;@ entry` or `;@ assume` stands.
  struct Mark {
    const Annotation* annotation;
    uint16_t address;
  };

  void readEach(const std::vector<Setting>& settings, llvm::function_ref<void(Scanner&)> read) {
    for (const Setting& setting : settings) {
      Scanner scanner(setting, &program_);
      read(scanner);
      errors_.keep(scanner.finish());
    }
  }

  void readAnnotation(const Annotation& annotation) {
    const SourceLoc loc = annotation.loc;
    const Setting setting{annotation.text, program_.files[loc.file].path, loc.line, loc.column,
                          std::string(program_.lineText(loc))};
    const Addresses line = addressesOf(statementFor(annotation), annotation.address);
    Scanner scanner(setting, &program_);
    scanner.standAt(annotation.scope, line.front());
    do {
      const size_t start = scanner.position();
      switch (static_cast<Keyword>(scanner.choice(kAnnotationKeywords, "annotation"))) {
      case Keyword::Entry:
        addEntry(scanner, start, line.front(), map_.routineName(line.front()), loc.file != 0);
        entryMarks_.push_back({&annotation, line.front()});
        break;
      case Keyword::Exit:
        spec_.exits.insert(line.front());
        break;
      case Keyword::Assume:
        if (std::optional<Fact> fact = readEntryFact(scanner)) {
          spec_.routineFacts.push_back({std::move(*fact)});
          factMarks_.push_back({&annotation, line.front()});
        }
        break;
      case Keyword::Interval:
        readInterval(scanner, start, line);
        break;
      case Keyword::Cycles:
        readClaim(scanner, loc);
        break;
      case Keyword::Allow:
        readAllow(scanner, line);
        break;
      case Keyword::Intend:
        readIntent(scanner, headsProgram(annotation) ? std::nullopt : std::optional(line.front()));
        break;
      case Keyword::Returns:
        readReturns(scanner, callIn(line));
        break;
      case Keyword::Writes:
        readWrites(scanner, start, line, loc);
        break;
      case Keyword::Ensures:
        spec_.ensures.push_back(readPromise(scanner));
        promiseMarks_.push_back({&annotation, line.front()});
        break;
      }
    } while (nextAnnotation(scanner));
    // A macro or a loop repeats its annotations, and so their errors.
    llvm::Error error = scanner.finish();
    if (error && !failedLines_.emplace(loc.file, loc.line).second)
      llvm::consumeError(std::move(error));
    else
      errors_.keep(std::move(error));
  }

  /// The statement on the annotation's own line, else the next instruction.
  const Statement* statementFor(const Annotation& annotation) const {
    const Statement* atAddress = nullptr;
    const Statement* below = nullptr;
    for (const Statement& statement : program_.statements) {
      const bool sameFile = statement.loc.file == annotation.loc.file;
      const bool sameAddress = statement.address == annotation.address;
      if (sameFile && sameAddress && statement.loc.line == annotation.loc.line)
        return &statement;
      const bool above = sameFile && statement.loc.line < annotation.loc.line;
      if (statement.kind != Statement::Kind::Instruction || (above && !statement.fromMacro))
        continue;
      if (sameAddress && atAddress == nullptr)
        atAddress = &statement;
      if (sameFile && !above && below == nullptr)
        below = &statement;
    }
    return atAddress != nullptr ? atAddress : below;
  }

  /// The statement's address and, if it opens a macro call, those of the instructions after it.
  Addresses addressesOf(const Statement* first, uint16_t otherwise) const {
    if (first == nullptr)
      return {otherwise};
    const auto inCall = [&](const Statement& other) {
      return other.fromMacro && other.loc.file == first->loc.file && other.loc.line == first->loc.line;
    };
    Addresses addresses{static_cast<uint16_t>(first->address)};
    const Statement* begin = program_.statements.data();
    if (first->fromMacro && (first == begin || !inCall(first[-1])))
      for (const Statement* next = first + 1; next != begin + program_.statements.size() && inCall(*next);
           ++next)
        if (next->kind == Statement::Kind::Instruction)
          addresses.push_back(next->address);
    return addresses;
  }

  /// Reads the "WHERE=" of a flag.
  Addresses readLineAndEquals(Scanner& scanner) const {
    const uint16_t address = scanner.address();
    if (!program_.byteAt(address))
      scanner.fail(0, hexWord(address) + " is outside " + program_.path);
    scanner.expect("=");
    const auto found = llvm::find_if(program_.statements, [&](const Statement& statement) {
      return statement.address == address && statement.size != 0;
    });
    return addressesOf(found == program_.statements.end() ? nullptr : &*found, address);
  }

  bool isStore(uint16_t address) const {
    const Op op = map_.instruction(address).opcode.op;
    return op == Op::STA || op == Op::STX || op == Op::STY || op == Op::STZ;
  }

  /// Gives nothing for a fact that names its own place, which is kept here.
  std::optional<Fact> readEntryFact(Scanner& scanner) {
    const size_t start = scanner.position();
    Fact fact = readFact(scanner);
    // After two blanks, "at" starts a remark.
    if (scanner.rest().startswith("  ") || scanner.rest().startswith("\t") || !scanner.accept("at"))
      return fact;
    const size_t where = scanner.position();
    const uint16_t at = scanner.address();
    if (fact.target > Fact::Target::Y && fact.target != Fact::Target::Memory)
      scanner.fail(start, "a fact with 'at' speaks of A, X, Y or memory");
    else if (fact.saysNothing() || (fact.slotTerm && fact.slotTerm->mask != 0xFF))
      scanner.fail(start, "a fact with 'at' cannot be 'unknown' or have a mask");
    else if (const Statement* line = map_.statement(at);
             !program_.statements.empty() &&
             (line == nullptr || (line->kind == Statement::Kind::Instruction && line->address != at)))
      scanner.fail(where, "no instruction starts at " + hexWord(at));
    fact.text += " at " + map_.name(at);
    spec_.placedFacts.push_back({std::move(fact), at});
    return std::nullopt;
  }

  void readEntry(Scanner& scanner) {
    const bool named = scanner.findLabel(scanner.peekWord()) != nullptr;
    const uint16_t address = scanner.address();
    addEntry(scanner, 0, address, named ? scanner.textFrom(0) : map_.routineName(address), false);
  }

  void addEntry(Scanner& scanner, size_t start, uint16_t address, std::string name, bool included) {
    // A binary may copy its code to where it runs, which shows only once it has been followed.
    if (!program_.byteAt(address) && !program_.statements.empty())
      scanner.fail(start, program_.path + " has no code at " + hexWord(address));
    if (llvm::none_of(spec_.entries, [&](const Entry& entry) { return entry.address == address; }))
      spec_.entries.push_back({std::move(name), address, included});
  }

  void readInterval(Scanner& scanner, size_t start, Addresses stores) {
    llvm::erase_if(stores, [&](uint16_t address) { return !isStore(address); });
    if (stores.empty())
      scanner.fail(start, "an interval belongs on the store that writes the nibble, and this is no store");
    std::set<uint32_t> lengths;
    do {
      const size_t at = scanner.position();
      const uint32_t cycles = scanner.number(0, kMostCycles, "an interval");
      const uint32_t nearest = std::max(kNibbleCycles, (cycles + 1) / kCellCycles * kCellCycles);
      if (cycles != nearest)
        scanner.fail(at, "an interval is a multiple of 4 from 32, since a bit takes 4 cycles; did you mean " +
                             llvm::Twine(nearest) + "?");
      lengths.insert(cycles);
    } while (scanner.accept(","));
    for (uint16_t address : stores)
      spec_.intervals[address] = lengths;
  }

  /// Those that may begin a burst: stores that reach I/O, and calls.
  Addresses burstStartsIn(Addresses line) const {
    llvm::erase_if(line, [&](uint16_t address) {
      const Instruction use = map_.instruction(address);
      return use.opcode.op != Op::JSR && (!isStore(address) || use.opcode.mode == Mode::ZeroPage);
    });
    return line;
  }

  void readWrites(Scanner& scanner, size_t start, const Addresses& line, SourceLoc loc) {
    const Addresses starts = burstStartsIn(line);
    if (starts.empty())
      scanner.fail(start, "`writes` belongs on a burst's first store, or on the JSR that leads to it");
    // A remark may follow after two blanks. Only a word can start one, or a mistyped nibble would be taken
    // for it.
    const llvm::StringRef text = scanner.rest().split(';').first;
    const auto endOfPiece = [&](size_t from) {
      const size_t first = text.find_first_not_of(" \t", from);
      return std::min({text.find("  ", first), text.find('\t', first), text.size()});
    };
    const auto isRemark = [](llvm::StringRef piece) {
      constexpr size_t kShortestWord = 3;
      const llvm::StringRef word = piece.ltrim().take_while(llvm::isAlpha);
      const llvm::StringRef pair = word.take_front(2);
      return word.size() >= kShortestWord && !llvm::all_of(word, llvm::isHexDigit) &&
             ((word.size() > kShortestWord && pair != pair.upper()) || !llvm::all_of(pair, llvm::isHexDigit));
    };
    size_t end = endOfPiece(0);
    while (end < text.size() && !isRemark(text.substr(end)))
      end = endOfPiece(end);
    spec_.writes.push_back({starts, std::nullopt, readNibblePattern(scanner, end), loc});
  }

  void readAllow(Scanner& scanner, const Addresses& line) {
    do {
      const auto rule = static_cast<Rule>(scanner.choice(ruleNames(), "rule"));
      for (uint16_t address : line)
        spec_.allowed.emplace(address, rule);
    } while (scanner.accept(","));
  }

  bool headsProgram(const Annotation& annotation) const {
    return annotation.loc.file == 0 && llvm::none_of(program_.statements, [&](const Statement& statement) {
             return statement.loc.file == 0 && statement.loc.line <= annotation.loc.line;
           });
  }

  void readIntent(Scanner& scanner, std::optional<uint16_t> at) {
    constexpr std::array<std::string_view, 2> kIntents = {"phase1", "endless"};
    do {
      const bool phase1 = scanner.choice(kIntents, "intent") == 0;
      spec_.intents.push_back({{phase1, !phase1}, at});
    } while (scanner.accept(","));
  }

  /// The first JSR of a macro call, or else the line's own address.
  uint16_t callIn(const Addresses& line) const {
    const auto call =
        llvm::find_if(line, [&](uint16_t at) { return map_.instruction(at).opcode.op == Op::JSR; });
    return call != line.end() ? *call : line.front();
  }

  void readReturns(Scanner& scanner, uint16_t address) {
    constexpr std::array<std::string_view, 7> kKept = {"A", "X", "Y", "C", "Z", "V", "N"};
    using Target = Fact::Target;
    constexpr std::array kTargets = {Target::A, Target::X, Target::Y, Target::C,
                                     Target::Z, Target::V, Target::N};
    const size_t start = scanner.position();
    Returns returns;
    if (scanner.accept("skip"))
      returns.skip = scanner.number(0, 255, "a count of inline bytes");
    for (bool more = scanner.accept("keeps"); more; more = scanner.accept(",")) {
      if (!scanner.accept("[")) {
        returns.keeps.insert(kTargets[scanner.choice(kKept, "register")]);
        continue;
      }
      const Range cells = scanner.range(0, 0xFFFF, "an address");
      scanner.expect("]");
      returns.keptCells.emplace_back(cells.first, cells.last);
    }
    returns.text = scanner.textFrom(start);
    spec_.returns[address] = std::move(returns);
  }

  void readClaim(Scanner& scanner, SourceLoc loc) {
    const size_t start = scanner.position();
    const uint16_t from = scanner.address();
    scanner.expect("..");
    const uint16_t to = scanner.address();
    if (!program_.byteAt(from))
      scanner.fail(start, program_.path + " has no code at " + hexWord(from));
    if (!scanner.accept("=") && !scanner.accept("in"))
      scanner.failExpecting("'=' or 'in'");
    const Range cycles = scanner.range(0, kMostCycles, "a cycle count");
    spec_.claims.push_back({from, to, static_cast<uint32_t>(cycles.first), static_cast<uint32_t>(cycles.last),
                            scanner.textFrom(start), loc});
  }

  /// Whether the fact is in the block of comments that runs down to the entry.
  bool heads(const Mark& fact, const Mark& entry) const {
    if (fact.address != entry.address || fact.annotation->address != entry.annotation->address)
      return false;
    for (SourceLoc loc = fact.annotation->loc; loc.line < entry.annotation->loc.line; ++loc.line)
      if (llvm::StringRef(program_.lineText(loc)).trim().empty())
        return false;
    return true;
  }

  /// The entry that an `;@ assume` or `;@ ensures` heads, else the nearest one above it.
  std::optional<uint16_t> entryOf(const Mark& fact) const {
    std::optional<uint16_t> found;
    for (const Mark& entry : entryMarks_)
      if (entry.annotation->loc.file == fact.annotation->loc.file &&
          (entry.annotation <= fact.annotation || heads(fact, entry)))
        found = entry.address;
    return found;
  }

  void bindFacts() {
    for (size_t index = 0; index < factMarks_.size(); ++index)
      spec_.routineFacts[index].entry = entryOf(factMarks_[index]);
    for (size_t index = 0; index < promiseMarks_.size(); ++index)
      spec_.ensures[index].entry = entryOf(promiseMarks_[index]);
  }

  const Program& program_;
  AddressMap map_;
  CheckSpec spec_;
  std::vector<Mark> entryMarks_;
  std::vector<Mark> factMarks_;    ///< One for each of spec_.routineFacts.
  std::vector<Mark> promiseMarks_; ///< And of spec_.ensures.
  std::set<std::pair<uint32_t, uint32_t>> failedLines_;
  ErrorList errors_;
};

} // namespace

llvm::Expected<CheckSpec> buildCheckSpec(const Program& program, const CheckOptions& options) {
  return SpecBuilder(program).build(options);
}

} // namespace nibproof::spec
