#include "verifier/input/debug/describe.h"

#include "asm/isa/disassemble.h"
#include "verifier/input/debug/source_index.h"
#include "verifier/model/apple2.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace nibproof::input {
namespace {

using llvm::StringRef;

class Describer {
public:
  Describer(DebugInfo& info, std::span<const uint8_t> binary) : info_(info), binary_(binary), index_(info) {}

  Description run() {
    for (uint32_t file = 0; file < info_.files.size(); ++file)
      addLabels(file);
    addSymbols();
    for (const Emission& made : info_.emissions)
      if (made.loc.line != 0)
        addStatements(made);
    for (uint32_t file = 0; file < info_.files.size(); ++file)
      for (SourceLoc loc{file, 1}; loc.line <= index_.lineCount(file); ++loc.line)
        addOwnAnnotation(loc);
    return std::move(result_);
  }

private:
  /// The global label in force at a line.
  std::string scopeAt(SourceLoc loc) const {
    const auto next = globals_.upper_bound({loc.file, loc.line});
    return next != globals_.begin() && std::prev(next)->first.first == loc.file
               ? std::prev(next)->second.str()
               : "";
  }

  /// Listings name few of their labels, so the rest come from the lines.
  void addLabels(uint32_t file) {
    for (SourceLoc loc{file, 1}; loc.line <= index_.lineCount(file); ++loc.line) {
      const ForeignLine line = index_.line(loc);
      const StringRef name = line.is({".proc"}) && line.label.empty() ? line.operand : line.label;
      if (!isForeignName(name) || line.op == "=" || !index_.assembled(loc) ||
          line.is({".macro", ".segment", ".function", ".struct", ".var"}))
        continue;
      const bool local = isLocalName(name, info_.syntax);
      if (!local)
        globals_[{file, loc.line}] = name;
      const Emission* made = info_.syntax != ForeignSyntax::Ca65 ? index_.madeFrom(loc, true) : nullptr;
      if (made != nullptr && !made->unplaced)
        result_.symbols.push_back(
            {made->offset, {name.str(), made->address, true, local ? scopeAt(loc) : "", loc}});
    }
  }

  void addSymbols() {
    std::map<StringRef, uint32_t> given;
    for (const Symbol& symbol : info_.symbols)
      given.emplace(symbol.name, symbol.value);
    // A label below the last bytes of a stretch is not at the next bytes.
    llvm::erase_if(result_.symbols, [&](const AtOffset<Symbol>& label) {
      const auto known = given.find(label.item.name);
      return known != given.end() && known->second != label.item.value &&
             index_.madeBy(label.item.loc) == nullptr;
    });
    std::set<std::string> labels;
    for (const AtOffset<Symbol>& label : result_.symbols)
      labels.insert(label.item.name);
    for (const Symbol& symbol : info_.symbols) {
      if (labels.contains(symbol.name))
        continue;
      const Emission* made = symbol.isLabel ? index_.madeFrom(symbol.loc, true) : nullptr;
      AtOffset<Symbol>& added = result_.symbols.emplace_back(
          AtOffset<Symbol>{made != nullptr && made->address == symbol.value ? made->offset : -1, symbol});
      // Zero-page and BSS labels name no place in the output.
      added.item.isLabel = symbol.isLabel && llvm::any_of(info_.emissions, [&](const Emission& other) {
                             return symbol.value - other.address <= other.size;
                           });
    }
  }

  /// The sizes of the instructions that fill an emission exactly, if any do.
  std::vector<uint32_t> instructionSizes(const Emission& made, bool named) const {
    std::vector<uint32_t> sizes;
    uint32_t at = 0;
    while (at < made.size)
      at += sizes.emplace_back(decode(Cpu::W65816, binary_[made.offset + at]).size);
    const Opcode& first = decode(Cpu::W65816, binary_[made.offset]);
    if (named && (at != made.size || (made.size == 3 && first.mode == Mode::Immediate)) && made.size <= 4)
      return {made.size};
    return at == made.size ? sizes : std::vector<uint32_t>();
  }

  /// For ACME, whose report has one line for all that a macro or a loop makes.
  bool mayHoldCode(const ForeignLine& line, const std::vector<SourceLoc>& body) const {
    const auto names = [&](const ForeignLine& other) {
      return other.instruction() != Op::Invalid || other.op.startswith("+") ||
             ForeignLine(other.code.split('{').second, info_.syntax).instruction() != Op::Invalid;
    };
    return body.empty() ? !line.op.startswith("!") || names(line)
                        : llvm::any_of(body, [&](SourceLoc loc) { return names(index_.line(loc)); });
  }

  /// Code that cannot be placed is as bytes of unknown value. That will not do if a proof is wanted of it.
  void reportUnplaced(SourceLoc loc, bool matters) {
    if (std::exchange(reportedUnplaced_[matters ? 1 : 0], true))
      return;
    info_.report(matters ? Diagnostic::Level::Error : Diagnostic::Level::Warning, loc,
                 std::string("cannot tell where this code runs") +
                     (matters ? "" : ", so it and any like it is not followed") +
                     "; put a label on its first line, " +
                     (info_.syntax == ForeignSyntax::Acme ? "and give ACME's --symbollist as a second --debug"
                                                          : "and keep it out of a macro that holds an .org"));
  }

  bool mayNameCard(const Emission& made) const {
    for (uint32_t at = 1; at + 1 < made.size; ++at)
      if (const uint16_t operand = binary_[made.offset + at + 1] << 8 | binary_[made.offset + at];
          isIo(operand) && operand >= kSlotSwitches)
        return true;
    return false;
  }

  void addStatements(const Emission& made) {
    const ForeignLine line(made.text, info_.syntax);
    const bool named = line.instruction() != Op::Invalid;
    std::vector<SourceLoc> body =
        info_.syntax == ForeignSyntax::Acme && !named ? index_.bodyOf(made.loc) : std::vector<SourceLoc>();
    const std::vector<uint32_t> sizes = made.isData || line.isData() || (!named && !mayHoldCode(line, body))
                                            ? std::vector<uint32_t>()
                                            : instructionSizes(made, named);
    const StringRef own = index_.text(made.loc);
    Statement statement{.address = made.address,
                        .size = made.size,
                        .kind = line.reserves() ? Statement::Kind::Reserved : Statement::Kind::Data,
                        .fromMacro = made.fromMacro || sizes.size() > 1,
                        .loc = made.loc,
                        .text = (line.op + (line.operand.empty() ? "" : " ") + line.operand).str()};
    statement.loc.column = index_.line(made.loc).op.begin() - own.begin() + 1;
    if (made.unplaced) {
      if (!sizes.empty())
        reportUnplaced(made.loc, mayNameCard(made) || annotationIn(line));
      statement.kind = Statement::Kind::Reserved;
      return result_.statements.push_back({made.offset, std::move(statement)});
    }
    if (made.fromMacro)
      annotate(line, statement, made.offset);
    if (sizes.empty())
      return result_.statements.push_back({made.offset, std::move(statement)});

    // An ACME macro's lines can be told only where each makes one instruction.
    std::vector<SourceLoc> steps = body;
    llvm::erase_if(steps, [&](SourceLoc loc) { return index_.line(loc).instruction() == Op::Invalid; });
    int64_t offset = made.offset;
    statement.kind = Statement::Kind::Instruction;
    for (size_t step = 0; step < sizes.size(); ++step) {
      const Opcode& opcode = decode(Cpu::W65816, binary_[offset]);
      statement.size = sizes[step];
      statement.wideOperand = opcode.mode == Mode::Immediate && statement.size > opcode.size;
      if (!named || sizes.size() > 1)
        statement.text = disassemble(Cpu::W65816, statement.address, binary_.subspan(offset, statement.size));
      if (steps.size() == sizes.size() && index_.line(steps[step]).instruction() == opcode.op) {
        annotate(index_.line(steps[step]), statement, offset);
        taken_.emplace(steps[step].file, steps[step].line);
      }
      result_.statements.push_back({offset, statement});
      offset += statement.size;
      statement.address += statement.size;
    }
    for (SourceLoc loc : body)
      if (!index_.assembled(loc) && annotationIn(index_.line(loc)) &&
          taken_.emplace(loc.file, loc.line).second)
        info_.report(Diagnostic::Level::Warning, loc,
                     "this annotation is ignored, since ACME's report does not show which bytes its line "
                     "made; put it on the call");
  }

  static std::optional<StringRef> annotationIn(const ForeignLine& line) {
    const size_t mark = line.comment.find(";@");
    const bool commentedOut = line.code.trim().empty() && mark != 0;
    return mark == StringRef::npos || commentedOut ? std::nullopt
                                                   : std::optional(line.comment.substr(mark + 2).trim());
  }

  /// For a line of a macro's body, which is reported at the call.
  void annotate(const ForeignLine& line, const Statement& statement, int64_t offset) {
    if (const std::optional<StringRef> words = annotationIn(line))
      result_.annotations.push_back(
          {offset, {words->str(), statement.address, scopeAt(statement.loc), statement.loc}});
  }

  void addOwnAnnotation(SourceLoc loc) {
    const ForeignLine line = index_.line(loc);
    if (!line.comment.contains(";@") || !index_.assembled(loc))
      return;
    const std::optional<StringRef> words = annotationIn(line);
    if (!words)
      return info_.report(Diagnostic::Level::Warning, loc,
                          "this annotation is ignored, since its line is commented out");
    loc.column = words->begin() - index_.text(loc).begin() + 1;
    const Emission* made = index_.madeFrom(loc, false);
    if (made != nullptr && made->unplaced)
      return reportUnplaced(loc, true);
    uint32_t address = made != nullptr ? made->address : 0;
    // Below a file's last bytes, it stands at their end.
    for (SourceLoc above = loc; made == nullptr && --above.line != 0;)
      if ((made = index_.madeBy(above)) != nullptr)
        address = made->address + made->size;
    // One linker run may write several binaries from several sources.
    if (made != nullptr || loc.file == 0)
      result_.annotations.push_back(
          {made != nullptr ? made->offset : -1, {words->str(), address, scopeAt(loc), loc}});
  }

  DebugInfo& info_;
  std::span<const uint8_t> binary_;
  SourceIndex index_;
  Description result_;
  std::array<bool, 2> reportedUnplaced_{}; ///< As a warning, and as an error.
  std::map<std::pair<uint32_t, uint32_t>, StringRef> globals_;
  std::set<std::pair<uint32_t, uint32_t>> taken_; ///< Lines of macros whose annotations have been dealt with.
};

} // namespace

Description describe(DebugInfo& info, std::span<const uint8_t> binary) {
  return Describer(info, binary).run();
}

} // namespace nibproof::input
