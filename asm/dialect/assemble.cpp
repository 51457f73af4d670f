#include "asm/dialect/assemble.h"

#include "asm/dialect/dialects.h"
#include "asm/dialect/link.h"
#include "asm/source/limits.h"
#include "support/error.h"
#include "support/number.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::assembler {
namespace {

llvm::Expected<std::pair<std::string, uint32_t>> parseDefine(StringRef define) {
  auto [name, digits] = define.split('=');
  name = name.trim();
  digits = define.contains('=') ? digits.trim() : "1";
  const bool negative = digits.consume_front("-");
  const std::optional<uint64_t> number = parseUnsigned(digits);
  const bool isName = !name.empty() && (is(name[0], kWord) || name[0] == ']') &&
                      llvm::all_of(name.drop_front(), [](char c) { return is(c, kWord | kDigit | kDot); });
  if (!isName || !number || *number > UINT32_MAX)
    return failure("-D " + define + ": write NAME=VALUE, with a value such as $C0, 0xC0 or 192");
  return std::pair(name.str(), static_cast<uint32_t>(negative ? -*number : *number));
}

Recognition dialectOf(StringRef text, std::optional<Dialect> given) {
  if (!given)
    return recognise(text);
  return {*given == Dialect::Merlin8 || *given == Dialect::Merlin32 ? Dialect::Merlin : *given, true};
}

Module assembleModule(const std::string& path, std::string bytes, const AssembleOptions& options,
                      const llvm::StringMap<uint32_t>& imports) {
  FileSet files(options);
  if (auto main = files.add(path, std::move(bytes)); !main)
    return {Assembly::failure(path, main.takeError())};
  const Recognition recognition = dialectOf(files[0].text, options.dialect);
  Session session{options, files, recognition, kSyntaxes[static_cast<size_t>(recognition.dialect)](),
                  kSyntaxes};
  for (const std::string& define : options.defines) {
    auto parsed = parseDefine(define);
    if (!parsed)
      return {Assembly::failure(path, parsed.takeError())};
    session.defines.push_back(std::move(*parsed));
  }
  session.linkage.imports = imports;
  Module module{runPasses(session)};
  module.assembly.program.path = path;
  module.assembly.program.files = files.take();
  for (const std::string& name : session.linkage.entries)
    if (const SymbolEntry* symbol = session.symbols.find(name, kGlobalScope);
        symbol != nullptr && symbol->value.known)
      module.entries.push_back({.name = name, .value = symbol->value.number(), .loc = symbol->loc});
  return module;
}

} // namespace

Assembly assemble(const std::string& path, const AssembleOptions& options) {
  auto bytes = options.files.read(path, limits::kSourceMebibytes);
  return bytes ? assembleText(std::move(*bytes), options, path) : Assembly::failure(path, bytes.takeError());
}

Assembly assembleText(std::string text, const AssembleOptions& options, const std::string& path) {
  if (options.modules.empty())
    return assembleModule(path, std::move(text), options, {}).assembly;
  std::vector<SourceFile> sources = {{path, std::move(text)}};
  for (const std::string& module : options.modules) {
    auto bytes = options.files.read(module, limits::kSourceMebibytes);
    if (!bytes)
      return Assembly::failure(path, bytes.takeError());
    sources.push_back({module, std::move(*bytes)});
  }
  return linkModules(options, [&](size_t index, const AssembleOptions& placed, const auto& imports) {
    return assembleModule(sources[index].path, sources[index].text, placed, imports);
  });
}

} // namespace nibproof::assembler
