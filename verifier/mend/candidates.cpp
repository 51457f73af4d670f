#include "verifier/mend/candidates.h"

#include "support/hex.h"
#include "verifier/mend/padding.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::mend {
namespace {

constexpr unsigned kMostPadding = 64;

class Proposer {
public:
  Proposer(const Assembly& assembly, const Finding& finding)
      : program_(assembly.program), dialect_(assembly.dialect), map_(program_, finding.cpu),
        finding_(finding) {}

  std::vector<Edit> run(int missing) {
    for (const Remark& cause : finding_.causes)
      if (const Statement* line = editable(cause.place.address); line != nullptr && missing < 0)
        align(*line);
    const size_t placements = edits_.size();
    for (const PathStep& step : llvm::reverse(finding_.path))
      if (const Statement* line = editable(step.place.address)) {
        if (missing == 1)
          widen(*line);
        if (missing > 1)
          insert(*line, missing);
        replaceIdle(*line, missing);
      }
    std::stable_sort(edits_.begin() + placements, edits_.end(),
                     [](const Edit& a, const Edit& b) { return std::abs(a.bytes) < std::abs(b.bytes); });
    return std::move(edits_);
  }

private:
  const Statement* editable(std::optional<uint16_t> address) const {
    const Statement* line = address ? map_.statement(*address) : nullptr;
    return line != nullptr && line->kind == Statement::Kind::Instruction && !line->fromMacro &&
                   line->address == *address
               ? line
               : nullptr;
  }

  static Edit::Point mnemonicOf(const Statement& line) { return {line.loc.line, line.loc.column - 1}; }
  static Edit::Point startOfLine(uint32_t line) { return {line, 0}; }
  static std::string lineName(const Statement& line) { return "line " + std::to_string(line.loc.line); }

  /// What stands before the mnemonic, split into S-C's line number and the rest.
  std::pair<llvm::StringRef, llvm::StringRef> margin(const Statement& line) const {
    const llvm::StringRef text = llvm::StringRef(program_.lineText(line.loc)).take_front(line.loc.column - 1);
    const llvm::StringRef number = text.take_while(llvm::isDigit);
    return {number, text.drop_front(number.size())};
  }
  bool labelled(const Statement& line) const { return !margin(line).second.trim().empty(); }

  /// The margin for a new line, `count` lines after this one.
  std::string indent(const Statement& line, unsigned count) const {
    const auto [number, rest] = margin(line);
    unsigned value = 0;
    std::string text = number.getAsInteger(10, value) ? "" : std::to_string(value + count);
    for (char c : rest.contains('\t') ? rest.substr(rest.find('\t')) : rest)
      text += c == '\t' ? c : ' ';
    return text;
  }

  /// The instructions, to stand where the line's mnemonic does, and on lines of their own after it.
  std::string inPlaceOf(const Statement& line, llvm::ArrayRef<std::string> instructions) const {
    std::string text;
    for (size_t i = 0; i < instructions.size(); ++i)
      text += (i == 0 ? "" : indent(line, i)) + instructions[i] + "\n";
    return text;
  }

  static std::string quoted(const Padding& padding) {
    return "`" + llvm::join(padding.instructions, " / ") + "`";
  }

  void insert(const Statement& line, unsigned cycles) {
    const Instruction instruction = map_.instruction(line.address);
    const std::optional<Padding> padding = smallestPadding(map_, cycles, liveFlags(map_, line.address));
    if (padding)
      edits_.push_back({"insert " + quoted(*padding) + " before the instruction on " + lineName(line),
                        line.loc.file, mnemonicOf(line), mnemonicOf(line),
                        inPlaceOf(line, padding->instructions) + indent(line, padding->instructions.size()),
                        static_cast<int>(padding->bytes)});
    // Before a label is another place than after it: only the path that falls through gets the padding.
    const Statement* next = editable(instruction.next());
    const std::optional<Padding> after = smallestPadding(map_, cycles, liveFlags(map_, instruction.next()));
    if (after && (next == nullptr || labelled(*next) || next->loc.line != line.loc.line + 1) &&
        llvm::is_contained(instruction.successors(), instruction.next())) {
      std::string text;
      for (size_t i = 0; i < after->instructions.size(); ++i)
        text += indent(line, i + 1) + after->instructions[i] + "\n";
      edits_.push_back({"insert " + quoted(*after) + " after " + lineName(line), line.loc.file,
                        startOfLine(line.loc.line + 1), startOfLine(line.loc.line + 1), text,
                        static_cast<int>(after->bytes)});
    }
  }

  /// Absolute addressing takes a cycle more than page zero.
  void widen(const Statement& line) {
    const Instruction instruction = map_.instruction(line.address);
    if (instruction.opcode.mode != Mode::ZeroPage)
      return;
    const llvm::StringRef text = program_.lineText(line.loc);
    Edit edit{"force absolute addressing on " + lineName(line), line.loc.file, mnemonicOf(line), {}, ":", 1};
    const size_t mnemonicEnd = edit.from.column + 3;
    const size_t operand = text.find_first_not_of(" \t", mnemonicEnd);
    edit.from.column = dialect_ == Dialect::Merlin ? mnemonicEnd
                       : dialect_ == Dialect::Sc   ? operand
                                                   : edit.from.column;
    edit.to = edit.from;
    if (dialect_ == Dialect::Sc)
      edit.text = ">";
    if (dialect_ == Dialect::Edasm) {
      // EDASM has no way to ask for it, so the instruction is spelt out.
      unsigned wide = 0;
      while (decode(map_.cpu(), wide).op != instruction.opcode.op ||
             decode(map_.cpu(), wide).mode != Mode::Absolute)
        ++wide;
      edit.to.column = mnemonicEnd;
      edit.text = "DFB " + hexByte(wide) + " ;" + text.substr(edit.from.column, 3).str() + " absolute\n" +
                  indent(line, 1) + "DW ";
    }
    edits_.push_back(std::move(edit));
  }

  /// Replaces each run of padding that starts on this line with one that is `change` cycles longer.
  void replaceIdle(const Statement& first, int change) {
    Idle run{0};
    std::vector<std::string> old;
    const Statement* line = &first;
    while (const std::optional<Idle> idle = line != nullptr ? idleAt(map_, line->address) : std::nullopt) {
      for (unsigned i = 0; i < idle->instructions; ++i) {
        if (line == nullptr || line->loc.file != first.loc.file ||
            line->loc.line != first.loc.line + old.size() || (line != &first && labelled(*line)) ||
            program_.lineText(line->loc).find(";@") != std::string_view::npos)
          return;
        old.push_back(line->text);
        line = editable(line->address + line->size);
      }
      run.bytes += idle->bytes;
      run.cycles += idle->cycles;
      const int cycles = static_cast<int>(run.cycles) + change;
      if (cycles < 0 || cycles > static_cast<int>(kMostPadding) || change > 1)
        continue;
      const std::optional<Padding> padding =
          smallestPadding(map_, cycles, liveFlags(map_, first.address + run.bytes));
      if (!padding)
        continue;
      const std::string was = quoted({old}) + " on " + lineName(first);
      Edit edit{"replace " + was + " with " + quoted(*padding),
                first.loc.file,
                mnemonicOf(first),
                startOfLine(first.loc.line + old.size()),
                inPlaceOf(first, padding->instructions),
                static_cast<int>(padding->bytes) - static_cast<int>(run.bytes)};
      if (cycles == 0) {
        edit.description = "drop " + was;
        edit.text = !labelled(first) ? "" : dialect_ == Dialect::Edasm ? "EQU *\n" : "\n";
        edit.from.column = labelled(first) ? edit.from.column : 0;
      }
      edits_.push_back(std::move(edit));
    }
  }

  /// Moves the table that the line reads, or the block of code that holds its branch, to the next page.
  void align(const Statement& cause) {
    const Instruction instruction = map_.instruction(cause.address);
    const bool branch = instruction.opcode.mode == Mode::Relative;
    const uint16_t first =
        branch ? std::min<uint16_t>(cause.address, instruction.operand) : map_.tableOf(cause.address).first;
    const Statement* line = map_.statement(first);
    if (line == nullptr || (!branch && (!instruction.indexed() || line->address != first)))
      return;
    // Filler may go only where no code runs into it, and not before the program's first byte.
    const auto runsInto = [&](const Statement& before) {
      return before.kind == Statement::Kind::Instruction &&
             llvm::is_contained(map_.instruction(before.address).successors(), before.address + before.size);
    };
    const Statement* before = map_.statement(line->address - 1);
    while (branch && before != nullptr && runsInto(*before))
      before = map_.statement((line = before)->address - 1);
    if (before == nullptr || runsInto(*before) || before->fromMacro)
      return;
    alignAfter(*before);
    // The table may be read as the end of a longer one, and then they have to move together.
    const Statement* above = before;
    while (!branch && above != nullptr && above->kind == Statement::Kind::Data)
      above = map_.statement(above->address - 1);
    if (above != before && above != nullptr && !runsInto(*above) && !above->fromMacro)
      alignAfter(*above);
  }

  void alignAfter(const Statement& before) {
    const char* directive = dialect_ == Dialect::Merlin  ? "DS \\"
                            : dialect_ == Dialect::Edasm ? "DS 0-*^$FF"
                                                         : ".BS 0-*&$FF";
    edits_.push_back(
        {"move " + map_.name(before.address + before.size) + " to the next page with `" + directive + "`",
         before.loc.file, startOfLine(before.loc.line + 1), startOfLine(before.loc.line + 1),
         indent(before, 1) + directive + "\n"});
  }

  const Program& program_;
  Dialect dialect_;
  AddressMap map_;
  const Finding& finding_;
  std::vector<Edit> edits_;
};

} // namespace

std::vector<Edit> candidateEdits(const Assembly& assembly, const Finding& finding) {
  if (!finding.cycles || !finding.wanted || finding.verdict != Verdict::Violated || finding.leavesTable)
    return {};
  const int64_t missing = int64_t{*finding.wanted} - *finding.cycles;
  return std::abs(missing) > kMostPadding ? std::vector<Edit>() : Proposer(assembly, finding).run(missing);
}

} // namespace nibproof::mend
