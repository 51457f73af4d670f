#include "verifier/input/foreign_source.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>
#include <re2/re2.h>

namespace nibproof::input {
namespace {

struct ForeignAssembler {
  const char* name;
  const char* marks;    ///< Matched at the start of a line, without its comment.
  const char* commands; ///< \1 is the source, \2 its name without the extension.
};

/// The first wins a tie, and several directives belong to both ca65 and 64tass.
constexpr ForeignAssembler kForeignAssemblers[] = {
    {"ca65",
     R"(\s*(?:@?\w*:)?\s*\.(?:segment|proc\s+\w|endproc|res|org|(?:im|ex)port|setcpu|macro\s+\w|endmacro|code|)"
     R"(zeropage|bss|rodata|feature|macpack|asciiz|addr|byte?|word|include|define|ifn?def|pc?02)\b|\s*@\w+:|)"
     R"(\s*\w+\s*:=)",
     R"(ca65 -g \1 -o \2.o && ld65 -t none --dbgfile \2.dbg -o \2.bin \2.o && nibproof check \2.bin --debug \2.dbg)"},
    {"ACME",
     R"(\s*(?:[.@]?\w+:?|[-+]+)?\s*!(?:to|cpu|byte?|8|word|16|text|tx|zone|zn|source|src|macro|if|ifn?def|)"
     R"(pseudopc|fill|align|binary|for|set|raw)\b|\s*\*\s*=\s*[$\d])",
     R"(acme -r \2.rep -l \2.sym -f plain -o \2.bin \1 && nibproof check \2.bin --debug \2.rep --debug \2.sym)"},
    {"64tass",
     R"(\s*(?:\w+:?)?\s*\.(?:logical|here|pend|bend|block|endm|text|null|fill|cpu|section|send|binclude|byte|word|)"
     R"(include)\b|\w+\s+\.(?:macro|proc)\b|\s*\*\s*=\s*[$\d])",
     R"(64tass -b -L \2.lst -l \2.lbl -o \2.bin \1 && nibproof check \2.bin --debug \2.lst --debug \2.lbl)"},
    {"BeebAsm",
     R"(\s*(?:\.\w+\s+)?(?:EQU[BWDS]\s|ORG\s+&|GUARD\s|SKIP(?:TO)?\s|SAVE\s+"|[A-Z]{3}\s+#?&[0-9A-F]+\b))",
     R"(beebasm -i \1 -dd -labels \2.lbl && nibproof check BINARY --debug \2.lbl)"},
};

} // namespace

std::optional<Diagnostic> recogniseForeignSource(const std::string& path, llvm::StringRef text,
                                                 std::span<const Diagnostic> errors) {
  constexpr uint32_t kMostLines = 5000;
  constexpr unsigned kSureMarks = 3;
  std::optional<Diagnostic> best;
  unsigned most = 0;
  for (const ForeignAssembler& assembler : kForeignAssemblers) {
    const RE2 marks(std::string("(?i)^(?:") + assembler.marks + ")", RE2::Latin1);
    Diagnostic found{.path = path, .column = 1};
    unsigned count = 0;
    llvm::StringRef rest = text;
    for (uint32_t number = 1; !rest.empty() && number <= kMostLines; ++number, rest = rest.split('\n').second)
      if (const llvm::StringRef line = rest.split('\n').first;
          RE2::PartialMatch(line.split(';').first.str(), marks) && count++ == 0) {
        found.line = number;
        found.lineText = line.str();
      }
    if (count <= most || (count < kSureMarks && llvm::none_of(errors, [&](const Diagnostic& error) {
                            return error.line == found.line;
                          })))
      continue;
    most = count;
    found.message =
        std::string("this is ") + assembler.name +
        " source, which nibproof checks through what that assembler writes; add these flags to your "
        "build: ";
    for (const char* c = assembler.commands; *c != '\0'; ++c)
      found.message += *c != '\\'    ? std::string(1, *c)
                       : *++c == '1' ? path
                                     : llvm::sys::path::stem(path).str();
    best = std::move(found);
  }
  return best;
}

} // namespace nibproof::input
