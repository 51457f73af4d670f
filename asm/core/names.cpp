#include "asm/core/names.h"

#include "support/nearest_name.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::assembler {
namespace {

/// How many enclosing macro calls a name is looked for in. Merlin nests 15 deep.
constexpr size_t kVisibleCalls = 16;
constexpr size_t kLongestMerlin8Label = 13;
constexpr size_t kLongestOddName = 64;
/// The variable labels of all macro calls, for a use outside them that nothing else answers.
constexpr Scope kAnyCallScope = kFallbackScope | kCallScope;

/// A to Z, then AA.
void appendLetters(std::string& text, uint32_t number) {
  if (number > 26)
    appendLetters(text, (number - 1) / 26);
  text += static_cast<char>('A' + (number - 1) % 26);
}

} // namespace

StringRef Names::canonical(StringRef name) {
  if (context_.syntax.dialect == Dialect::Sc && name.size() > 2 && name[1] == '0' && !is(name[0], kWord)) {
    nameBuffer_.assign(1, name[0]).append(name.drop_front().drop_back().ltrim('0')) += name.back();
    return nameBuffer_;
  }
  if (context_.reader.inLoop() && name.contains('@')) {
    nameBuffer_.clear();
    for (char c : name) {
      if (c == '@')
        appendLetters(nameBuffer_, context_.reader.turnsLeft());
      else
        nameBuffer_ += c;
    }
    return nameBuffer_;
  }
  return name;
}

SymbolEntry* Names::findLocal(StringRef name) {
  if (SymbolEntry* symbol = symbols_.find(name, stretch_)) {
    if (stretchAboveLine_ == stretch_ || context_.syntax.dialect != Dialect::Merlin)
      return symbol;
    SymbolEntry* above = symbols_.find(name, stretchAboveLine_);
    return above != nullptr &&
                   version_.copiesFault(context_.line->operand,
                                        "this is the " + name + " below, but in Merlin32 the one above")
               ? above
               : symbol;
  }
  if (context_.syntax.dialect != Dialect::Merlin)
    return nullptr;
  context_.result.provisional = true;
  // Merlin 8 gives up here. Merlin32 looks above the line's own label, and past equates.
  for (Scope scope : {stretchAboveLine_, codeStretch_, codeStretch_ | kFallbackScope})
    if (SymbolEntry* symbol = symbols_.find(name, scope))
      return symbol;
  return context_.session.pass == 1 || version_.isGiven(Dialect::Merlin8) ? nullptr : findSoleLocal(name);
}

SymbolEntry* Names::findSoleLocal(StringRef name) {
  if (!soleLocals_) {
    soleLocals_.emplace();
    for (const SymbolEntry& symbol : symbols_.all())
      if (symbol.name[0] == name[0] && !(symbol.scope & kAnyCallScope) &&
          symbols_.find(symbol.name, symbol.scope) != nullptr)
        if (const auto [entry, isNew] = soleLocals_->try_emplace(symbol.name, symbol.scope); !isNew)
          entry->second.reset();
  }
  const std::optional<Scope> scope = soleLocals_->lookup(name);
  if (!scope)
    return nullptr;
  if (!version_.isBeyond8())
    context_.report.warning(context_.line->operand,
                            "'" + name + "' is local to '" + symbols_.scopeName(*scope) +
                                "'; Merlin32 finds it from here, but Merlin 8 does not");
  return symbols_.find(name, *scope);
}

StringRef Names::oddNameAt(const char* start) {
  const char* plainEnd = skip(start + 1, context_.syntax.nameChars);
  const StringRef word =
      between(start, context_.line->text.end()).take_front(kLongestOddName).take_until([](char c) {
        return is(c, kFieldEnd) || c == ',';
      });
  for (const char* end = word.end(); end > plainEnd || (end == plainEnd && is(*start, kDigit)); --end)
    if (!is(*end, context_.syntax.nameChars) && isDefined(between(start, end)))
      return between(start, end);
  return {};
}

bool Names::hasConstantsFrom(uint32_t file) {
  const auto [entry, isNew] = filesWithConstants_.try_emplace(file);
  if (isNew)
    entry->second = llvm::any_of(symbols_.all(), [&](const SymbolEntry& symbol) {
      return symbol.scope == kGlobalScope && symbol.loc.file == file && symbol.loc.line != 0 &&
             !symbol.isVariable && symbols_.definedAbove(symbol);
    });
  return entry->second;
}

SymbolEntry* Names::find(StringRef name) {
  if (is(name[0], kWord) && context_.reader.calls().empty() && !context_.reader.inLoop())
    return symbols_.find(name, kGlobalScope);
  const StringRef key = canonical(name);
  const char prefix = name[0];
  SymbolEntry* sibling = nullptr;
  if (const auto calls = context_.reader.calls();
      !calls.empty() && (context_.syntax.macroLabelsArePrivate || prefix == context_.syntax.privatePrefix)) {
    for (size_t level = 1; level <= std::min(calls.size(), kVisibleCalls); ++level)
      if (SymbolEntry* symbol = symbols_.find(key, kCallScope | calls[calls.size() - level]))
        return symbol;
    sibling = symbols_.find(key, kFallbackScope | kCallScope | calls.front());
    if (sibling != nullptr && symbols_.definedAbove(*sibling) && prefix != context_.syntax.variablePrefix)
      return sibling;
  }
  SymbolEntry* symbol =
      prefix == context_.syntax.localPrefix ? findLocal(key) : symbols_.find(key, kGlobalScope);
  // A name with @ that was defined outside the loop.
  context_.result.provisional |= key.data() != name.data();
  if (symbol == nullptr && key.data() != name.data())
    symbol = symbols_.find(name, kGlobalScope);
  if (symbol == nullptr && prefix == context_.syntax.variablePrefix)
    return symbols_.find(key, kAnyCallScope);
  return symbol != nullptr ? symbol : sibling;
}

Value Names::lookUp(StringRef name) {
  SymbolEntry* symbol = find(name);
  if (symbol == nullptr) {
    context_.result.provisional = true;
    if (context_.report.wantsError())
      reportUnknownSymbol(name);
    return {.known = false, .ahead = true};
  }
  symbol->used = true;
  Value found = symbol->value;
  found.wide |= context_.syntax.wideArithmetic;
  found.ahead = !symbols_.definedAbove(*symbol);
  context_.result.provisional |= found.ahead || !found.known;
  found.smallAhead = found.ahead && found.number() <= 0xFF;
  if (symbol->redefined && !symbol->isVariable)
    found.exact = symbol->settled.value_or(found.exact); // The last of a macro call's definitions.
  else if (found.ahead && symbol->redefined)
    context_.report.warning(
        name.begin(),
        "'" + name + "' is not set above this line, so it has the last value that the source gives it");
  if (!found.known && symbol->isExternal)
    context_.report.error(name.begin(), "'" + name + "' is external and has no value; give it with -D " +
                                            name + "=ADDRESS, or name its module with --link");
  else if (!found.known && !circularUse_ && context_.report.wantsError())
    circularUse_ = context_.report.make(Diagnostic::Level::Error, name.begin(),
                                        "the value of '" + name + "' depends on itself");
  return found;
}

Value Names::emitted(StringRef variable, Value value) {
  const auto calls = context_.reader.calls();
  const SymbolEntry* last =
      calls.empty() ? nullptr
                    : symbols_.find(canonical(variable), kFallbackScope | kCallScope | calls.front());
  if (last != nullptr && last->settled && *last->settled != value.exact &&
      !version_.follows32(variable.begin(), "'" + variable +
                                                "' is set again in this macro call; Merlin 8 takes "
                                                "its last value, and Merlin32 the one above"))
    value.exact = *last->settled;
  return value;
}

Scope Names::scopeFor(StringRef name, StringRef key, Binding binding) {
  const Syntax& syntax = context_.syntax;
  const Scope outside = name[0] == syntax.localPrefix ? stretch_ : kGlobalScope;
  const uint32_t call = context_.reader.top().call;
  if (call == 0 || binding == Binding::Variable ||
      !(syntax.macroLabelsArePrivate || name[0] == syntax.privatePrefix))
    return outside;
  // A variable that labels a line is private like any label. One that is set is shared, as a counter must be.
  if (name[0] == syntax.variablePrefix && binding == Binding::Equate &&
      symbols_.find(key, kCallScope | call) == nullptr)
    return outside;
  return kCallScope | call;
}

bool Names::mayRedefine(SymbolEntry& symbol, StringRef name, Value value, bool isVariable) {
  const bool byOption = symbol.loc.line == 0;
  if (isVariable && (symbol.isVariable || byOption))
    return true;
  if ((symbol.scope & kCallScope) && context_.syntax.macroLabelsArePrivate) {
    symbol.redefined = false;
    return !version_.follows32(name.begin(), "'" + name +
                                                 "' is defined twice in this macro; Merlin 8 takes the last, "
                                                 "and Merlin32 the first");
  }
  if (byOption && symbol.value.number() == value.number())
    return false;
  Diagnostic* error = context_.report.error(
      name.begin(), "'" + symbol.name + (byOption ? "' is already defined by -D" : "' is already defined"));
  if (error != nullptr && !byOption)
    error->notes.push_back(
        context_.report.makeAt(Diagnostic::Level::Note, symbol.loc, "the first definition is here"));
  if (symbol.scope == kGlobalScope && name[0] != context_.syntax.localPrefix)
    stretch_ = symbols_.scopeAfter(symbol);
  return false;
}

void Names::define(StringRef name, Value value, Binding binding) {
  if (name.data() == context_.line->label.data() && !checkLabel(name))
    return;
  const char prefix = name[0];
  const bool isVariable = binding == Binding::Variable || prefix == context_.syntax.variablePrefix;
  const StringRef key = canonical(name);
  const Scope scope = scopeFor(name, key, binding);
  SymbolEntry& symbol = symbols_.entry(key, scope);
  if (symbols_.definedAbove(symbol)) {
    if (!mayRedefine(symbol, name, value, isVariable))
      return;
    symbol.redefined = true;
  }
  symbols_.markDefined(symbol);
  symbol.value = value;
  symbol.isVariable = isVariable;
  symbol.isLabel = value.places == 1 && value.exact == context_.here().exact;
  symbol.loc = context_.locationOf(context_.line->label.empty() ? context_.line->op.begin()
                                                                : context_.line->label.begin());

  const auto addFallback = [&](Scope outer, bool latestWins) {
    SymbolEntry& alias = symbols_.entry(key, kFallbackScope | outer);
    if (latestWins || !symbols_.definedAbove(alias))
      alias.value = value;
    symbols_.markDefined(alias);
  };
  if (name.size() > kLongestMerlin8Label) {
    const bool provisional = context_.result.provisional; // No line with a label is replayed.
    version_.noteBeyond8();
    context_.result.provisional = provisional;
  }
  if (scope & kCallScope) {
    if (isVariable)
      addFallback(kAnyCallScope, true);
    else if (context_.reader.calls().size() > 1 && context_.syntax.macroLabelsArePrivate)
      addFallback(kCallScope | context_.reader.calls().front(), true);
  } else if (prefix == context_.syntax.localPrefix) {
    if (stretch_ != codeStretch_ && context_.syntax.dialect == Dialect::Merlin)
      addFallback(codeStretch_, false);
  } else if (isVariable) {
    if (prefix == context_.syntax.variablePrefix && !context_.reader.calls().empty())
      addFallback(kCallScope | context_.reader.calls().front(), true);
  } else {
    stretch_ = symbols_.scopeAfter(symbol);
    if (binding == Binding::Location && !context_.out.dummy())
      codeStretch_ = stretch_;
  }
}

void Names::equate(Value value, Binding binding) {
  if (context_.line->label.empty()) {
    context_.report.error(context_.line->op.begin(), context_.line->op + " needs a label in front of it");
    return;
  }
  context_.result.equate = value.number();
  define(context_.line->label, value, binding);
}

bool Names::checkLabel(StringRef name) {
  const char first = name[0];
  const bool prefixed = first == context_.syntax.localPrefix || first == context_.syntax.variablePrefix ||
                        first == context_.syntax.privatePrefix;
  const char* bad = is(first, kWord) || (prefixed && name.size() > 1)
                        ? skip(name.begin() + 1, context_.syntax.nameChars)
                        : name.begin();
  return bad >= name.end() || checkOddLabel(name, bad);
}

bool Names::checkOddLabel(StringRef name, const char* bad) {
  const char first = name[0];
  const bool startsWithDigit = is(first, kDigit);
  // Merlin32 takes any label. But a period may show another dialect, and a number a listing.
  const bool isNumber = name.find_first_not_of("0123456789ABCDEF-") == StringRef::npos;
  if (context_.syntax.dialect == Dialect::Merlin && (*bad != '.' || context_.session.recognition.sure) &&
      (bad != name.begin() || (startsWithDigit && (!isNumber || version_.isBeyond8())))) {
    const char* end = skip(name.begin() + 1, context_.syntax.nameChars);
    const bool usable = end < name.end() ? is(*end, kSign) : skip(name.begin(), kDigit) < end;
    version_.noteBeyond8(usable && (startsWithDigit || llvm::any_of(name, [](char c) { return c < '0'; })));
    if (!usable)
      context_.report.warning(bad, "an operand would not read '" + name +
                                       "' as one name, so this label cannot be used");
    return true;
  }
  if (bad == name.begin() && startsWithDigit)
    context_.report.error(bad,
                          "a label cannot start with a digit; if this is a listing, remove its line numbers, "
                          "addresses and bytes");
  else if (*bad == '.' && bad != name.begin())
    context_.report.error(
        bad, "a Merlin label cannot hold '.', which means OR; for EDASM or S-C source, give --dialect");
  else
    context_.report.error(bad, "a label cannot " + Twine(bad == name.begin() ? "start with" : "hold") + " '" +
                                   characterAt(bad, context_.line->text.end()) + "'");
  return false;
}

void Names::reportUnknownSymbol(StringRef name) {
  const Frame& frame = context_.reader.top();
  if (frame.call != 0 && name[0] == context_.syntax.variablePrefix && is(name[1], kDigit)) {
    context_.report.error(name.begin(), "macro " + frame.macroName + " needs argument " + name.take_front(2) +
                                            ", but was given " + Twine(frame.arguments.size()));
    return;
  }
  const bool isLocal = name[0] == context_.syntax.localPrefix;
  const SymbolEntry* elsewhere = nullptr;
  NearestName nearest(name);
  for (const SymbolEntry& symbol : symbols_.all()) {
    if (symbols_.find(symbol.name, symbol.scope) == nullptr || (symbol.scope & kFallbackScope))
      continue;
    if (symbol.name == name && (elsewhere == nullptr || symbols_.definedAbove(symbol)))
      elsewhere = &symbol;
    else if (symbol.scope == (isLocal ? stretch_ : kGlobalScope))
      nearest.consider(symbol.name);
  }
  Diagnostic* error = context_.report.error(name.begin(), "unknown label '" + name + "'" +
                                                              (elsewhere != nullptr ? "" : nearest.hint()));
  if (error != nullptr && elsewhere != nullptr)
    error->notes.push_back(
        context_.report.makeAt(Diagnostic::Level::Note, elsewhere->loc,
                               elsewhere->scope & kCallScope
                                   ? "this one is private to its macro call"
                                   : "this one is local to '" + symbols_.scopeName(elsewhere->scope) + "'"));
}

} // namespace nibproof::assembler
