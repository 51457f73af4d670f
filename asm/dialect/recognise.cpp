#include "asm/dialect/dialects.h"

namespace nibproof::assembler {
namespace {

using Mark = Keyword::Mark;
using Role = Keyword::Role;

/// Evidence, from the weakest up. Of two equal pieces the first counts.
enum class Weight : uint8_t {
  None,
  EdasmHint,   ///< Spellings such as .BYTE, which modern assemblers share.
  MerlinForm,  ///< `=`, :LOCAL, ]VARIABLE or LDA: rule out EDASM, though not S-C.
  ScForm,      ///< Line numbers and .1 labels.
  Conditional, ///< A directive under a condition, where the line may be junk.
  Directive,
};

class Recogniser {
public:
  Recognition run(StringRef text) {
    while (!text.empty() && weight_ != Weight::Directive && !ended_) {
      const StringRef current = text.take_front(text.find('\n'));
      text = text.substr(current.size() + 1);
      ++number_;
      if (isPlainInstruction(current))
        continue;
      line_ = splitLine(current, true);
      weighForm();
      if (!line_.op.empty())
        weighOp();
    }
    best_.sure = weight_ > Weight::EdasmHint;
    best_.bare = weight_ == Weight::None && !anyDirective_;
    return best_;
  }

private:
  /// Most lines are, and tell nothing; this spares splitting them.
  bool isPlainInstruction(StringRef line) const {
    const char* op = skipIndent(line.begin(), line.end());
    if (op == line.begin() || line.end() - op < 3 || !is(op[3], kFieldEnd) || op[0] == 'R')
      return false;
    const Keyword* keyword = merlin_.find({op, 3});
    return keyword != nullptr && keyword->role == Role::Instruction;
  }

  void offer(Weight weight, Dialect dialect, StringRef mark) {
    if (weight <= weight_)
      return;
    weight_ = weight;
    best_ = {dialect,
             false,
             {0, number_, static_cast<uint32_t>(mark.begin() - line_.text.begin() + 1)},
             mark.str()};
  }

  void weighForm() {
    const StringRef label = line_.label;
    if (line_.hasNumber) {
      // Not a listing's address, such as 0300: or 08A0.
      const StringRef number = wordAt(skip(line_.text.begin(), kBlank));
      if (skip(number.begin(), kDigit) == number.end())
        offer(Weight::ScForm, Dialect::Sc, number);
    } else if (label.size() > 1 && label[0] == '.' && is(label[1], kDigit)) {
      offer(Weight::ScForm, Dialect::Sc, label);
    } else if (!label.empty() && (label[0] == ':' || label[0] == ']')) {
      offer(Weight::MerlinForm, Dialect::Merlin, label);
    }
  }

  void weighOp() {
    const StringRef op = line_.op;
    const Keyword* merlin = merlin_.find(op);
    if (merlin != nullptr && merlin->role == Role::Instruction) {
      // EDASM's REP 40 prints a rule; the 65816's takes a mask.
      if (op[0] == 'R' && op == "REP" && is(*line_.operand, kDigit))
        offer(Weight::EdasmHint, Dialect::Edasm, op);
      return;
    }
    if (op == "=" || (op.size() == 4 && op.back() == ':' && merlin_.find(op.drop_back()) != nullptr))
      return offer(Weight::MerlinForm, Dialect::Merlin, op);
    for (const auto& get : kSyntaxes) {
      const Keyword* keyword = get().keywords.find(op);
      if (keyword == nullptr && op[0] == '.' && get().dialect == Dialect::Sc)
        keyword = get().keywords.find(op.take_front(3));
      if (keyword == nullptr)
        continue;
      anyDirective_ = true;
      if (keyword->mark != Mark::None)
        offer(keyword->mark == Mark::Hint ? Weight::EdasmHint
              : depth_ > 0                ? Weight::Conditional
                                          : Weight::Directive,
              get().dialect, op);
      depth_ += keyword->role == Role::If ? 1 : keyword->role == Role::EndIf && depth_ > 0 ? -1 : 0;
      ended_ = keyword->role == Role::End && depth_ == 0;
      return;
    }
  }

  const KeywordTable& merlin_ = merlinSyntax().keywords;
  Recognition best_;
  Weight weight_ = Weight::None;
  Line line_;
  uint32_t number_ = 0;
  int depth_ = 0;
  bool ended_ = false;
  bool anyDirective_ = false;
};

} // namespace

Recognition recognise(StringRef text) { return Recogniser().run(text); }

} // namespace nibproof::assembler
