// Defining symbols and finding them: global, local, private to a macro call, or variable.
#include "asm/core/assembler.h"

namespace nibproof::assembler {
namespace {

/// How many enclosing macro calls a name is looked for in. Merlin nests 15 deep.
constexpr size_t kVisibleCalls = 16;
constexpr size_t kLongestMerlin8Label = 13;

/// A to Z, then AA.
void appendLetters(std::string& text, uint32_t number) {
  if (number > 26)
    appendLetters(text, (number - 1) / 26);
  text += static_cast<char>('A' + (number - 1) % 26);
}

} // namespace

StringRef Assembler::canonical(StringRef name) {
  if (syntax.dialect == Dialect::Sc && name.size() > 2 && name[1] == '0' && !is(name[0], kWord)) {
    nameBuffer_.assign(1, name[0]).append(name.drop_front().drop_back().ltrim('0')) += name.back();
    return nameBuffer_;
  }
  if (reader.inLoop() && name.contains('@')) {
    nameBuffer_.clear();
    for (char c : name) {
      if (c == '@')
        appendLetters(nameBuffer_, reader.turnsLeft());
      else
        nameBuffer_ += c;
    }
    return nameBuffer_;
  }
  return name;
}

SymbolEntry* Assembler::findLocal(StringRef name) {
  if (SymbolEntry* symbol = symbols.find(name, stretch_))
    return symbol;
  if (syntax.dialect != Dialect::Merlin)
    return nullptr;
  result.provisional = true;
  // Merlin 8 gives up here. Merlin32 looks above the line's own label, and past equates.
  for (Scope scope : {stretchAboveLine_, codeStretch_, codeStretch_ | kFallbackScope})
    if (SymbolEntry* symbol = symbols.find(name, scope))
      return symbol;
  return nullptr;
}

SymbolEntry* Assembler::findSymbol(StringRef name) {
  if (is(name[0], kWord) && reader.calls().empty() && !reader.inLoop())
    return symbols.find(name, kGlobalScope);
  const StringRef key = canonical(name);
  const char prefix = name[0];
  SymbolEntry* sibling = nullptr;
  if (const auto calls = reader.calls(); !calls.empty() && prefix != syntax.variablePrefix &&
                                         (syntax.macroLabelsArePrivate || prefix == syntax.privatePrefix)) {
    for (size_t level = 1; level <= std::min(calls.size(), kVisibleCalls); ++level)
      if (SymbolEntry* symbol = symbols.find(key, kCallScope | calls[calls.size() - level]))
        return symbol;
    sibling = symbols.find(key, kFallbackScope | kCallScope | calls.front());
    if (sibling != nullptr && symbols.definedAbove(*sibling))
      return sibling;
  }
  SymbolEntry* symbol = prefix == syntax.localPrefix ? findLocal(key) : symbols.find(key, kGlobalScope);
  // A name with @ that was defined outside the loop.
  result.provisional |= key.data() != name.data();
  if (symbol == nullptr && key.data() != name.data())
    symbol = symbols.find(name, kGlobalScope);
  return symbol != nullptr ? symbol : sibling;
}

Value Assembler::lookUp(StringRef name) {
  SymbolEntry* symbol = findSymbol(name);
  if (symbol == nullptr) {
    result.provisional = true;
    if (report.wantsError())
      reportUnknownSymbol(name);
    return {.known = false, .ahead = true};
  }
  symbol->used = true;
  Value found = symbol->value;
  found.wide |= syntax.wideArithmetic;
  found.ahead = !symbols.definedAbove(*symbol);
  result.provisional |= found.ahead || !found.known;
  found.smallAhead = found.ahead && found.number() <= 0xFF;
  if (found.ahead && symbol->redefined)
    report.warning(name.begin(),
                   "'" + name +
                       "' is not set above this line, so it has the last value that the source gives it");
  if (!found.known && !circularUse_ && report.wantsError())
    circularUse_ =
        report.make(Diagnostic::Level::Error, name.begin(), "the value of '" + name + "' depends on itself");
  return found;
}

void Assembler::define(StringRef name, Value value, Binding binding) {
  if (name.data() == line->label.data() && !checkLabel(name))
    return;
  const char prefix = name[0];
  const bool isVariable = binding == Binding::Variable || prefix == syntax.variablePrefix;
  Scope scope = prefix == syntax.localPrefix ? stretch_ : kGlobalScope;
  const Frame& frame = reader.top();
  if (frame.call != 0 && !isVariable && (syntax.macroLabelsArePrivate || prefix == syntax.privatePrefix))
    scope = kCallScope | frame.call;

  const StringRef key = canonical(name);
  SymbolEntry& symbol = symbols.entry(key, scope);
  if (symbols.definedAbove(symbol)) {
    if (!isVariable || !(symbol.isVariable || symbol.loc.line == 0)) {
      const bool byOption = symbol.loc.line == 0;
      if (byOption && symbol.value.number() == value.number())
        return;
      Diagnostic* error = report.error(
          name.begin(), "'" + key + (byOption ? "' is already defined by -D" : "' is already defined"));
      if (error != nullptr && !byOption)
        error->notes.push_back(
            report.makeAt(Diagnostic::Level::Note, symbol.loc, "the first definition is here"));
      if (scope == kGlobalScope && prefix != syntax.localPrefix)
        stretch_ = symbols.scopeAfter(symbol);
      return;
    }
    symbol.redefined = true;
  }
  symbols.markDefined(symbol);
  symbol.value = value;
  symbol.isVariable = isVariable;
  symbol.isLabel = value.places == 1 && value.exact == here().exact;
  symbol.loc = locationOf(line->label.empty() ? line->op.begin() : line->label.begin());

  const auto addFallback = [&](Scope outer, bool latestWins) {
    SymbolEntry& alias = symbols.entry(key, kFallbackScope | outer);
    if (latestWins || !symbols.definedAbove(alias))
      alias.value = value;
    symbols.markDefined(alias);
  };
  beyondMerlin8_ |= name.size() > kLongestMerlin8Label;
  if (scope & kCallScope) {
    if (reader.calls().size() > 1 && syntax.macroLabelsArePrivate)
      addFallback(kCallScope | reader.calls().front(), true);
  } else if (prefix == syntax.localPrefix) {
    if (stretch_ != codeStretch_ && syntax.dialect == Dialect::Merlin)
      addFallback(codeStretch_, false);
  } else if (scope == kGlobalScope && !isVariable) {
    stretch_ = symbols.scopeAfter(symbol);
    if (binding == Binding::Location && !out.dummy())
      codeStretch_ = stretch_;
  }
}

void Assembler::equate(Value value, Binding binding) {
  if (line->label.empty()) {
    report.error(line->op.begin(), line->op + " needs a label in front of it");
    return;
  }
  result.equate = value.number();
  define(line->label, value, binding);
}

} // namespace nibproof::assembler
