#include "asm/core/linkage.h"

#include "support/hex.h"

namespace nibproof::assembler::directive {
namespace {

std::vector<StringRef> readLinkedNames(Assembler& a) {
  if (!a.line->label.empty())
    return {a.line->label};
  std::vector<StringRef> names;
  while (!a.atOperandEnd()) {
    const StringRef name =
        between(a.at, a.line->text.end()).take_until([](char c) { return is(c, kFieldEnd) || c == ','; });
    if (!name.empty())
      names.push_back(name);
    a.at = name.end();
    a.acceptComma();
  }
  return names;
}

void importName(Assembler& a, StringRef name, bool absolute) {
  SymbolEntry* symbol = a.names.find(name);
  if (const bool byOption = symbol != nullptr && symbol->loc.line == 0; !byOption) {
    const llvm::StringMap<uint32_t>& imports = a.linkage().imports;
    auto found = imports.find(name);
    if (found == imports.end() && !a.syntax.caseSensitive)
      found =
          llvm::find_if(imports, [&](const auto& other) { return other.getKey().equals_insensitive(name); });
    a.names.define(name, found != imports.end() ? Value::of(found->second) : Value::unknown(),
                   Binding::Equate);
    symbol = a.names.find(name);
  }
  if (symbol == nullptr)
    return;
  symbol->isExternal = true;
  symbol->value.places = absolute ? 1 : 0;
}

void importNames(Assembler& a, bool absolute) {
  a.settings.relocatable = true;
  const std::vector<StringRef> names = readLinkedNames(a);
  if (names.empty())
    a.report.error(a.line->op.begin(), a.line->op + " needs a label in front of it, or names after it");
  for (const StringRef name : names)
    importName(a, name, absolute);
}

} // namespace

void relocatable(Assembler& a) {
  a.settings.relocatable = true;
  if (!a.originIsGiven() && a.out.pc() == a.syntax.defaultOrigin)
    a.report.warning(a.line->op.begin(),
                     "nibproof writes no REL or OMF file, so this module is assembled to run at " +
                         hexWord(a.out.pc()) + "; give its address with --origin");
}

void entry(Assembler& a) {
  for (const StringRef name : readLinkedNames(a))
    a.linkage().entries.insert(name.str());
}

void external(Assembler& a) { importNames(a, true); }
void externalInPageZero(Assembler& a) { importNames(a, false); }

void linkerCommand(Assembler& a) {
  a.report.stop(a.line->op.begin(), a.line->op +
                                        " belongs to a linker's script. nibproof runs none and writes no "
                                        "OMF; give it the first module, and the others with --link");
}

} // namespace nibproof::assembler::directive
