#include "asm/assemble.h"

#include "asm/dialect/dialects.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof {
namespace {

using namespace assembler;

llvm::Expected<std::pair<std::string, uint32_t>> parseDefine(StringRef define) {
  auto [name, digits] = define.split('=');
  name = name.trim();
  digits = define.contains('=') ? digits.trim() : "1";
  const bool negative = digits.consume_front("-");
  const unsigned base = digits.consume_front("$") || digits.consume_front_insensitive("0x") ? 16
                        : digits.consume_front("%")                                         ? 2
                                                                                            : 10;
  uint32_t number = 0;
  const bool isName = !name.empty() && (is(name[0], kWord) || name[0] == ']') &&
                      llvm::all_of(name.drop_front(), [](char c) { return is(c, kWord | kDigit | kDot); });
  if (!isName || digits.getAsInteger(base, number))
    return llvm::createStringError(llvm::inconvertibleErrorCode(),
                                   "-D " + define +
                                       ": write NAME=VALUE, with a value such as $C0, 0xC0 or 192");
  return std::pair(name.str(), negative ? -number : number);
}

llvm::Expected<Assembly> assembleFiles(const std::string& path, std::string bytes,
                                       const AssembleOptions& options) {
  FileSet files(options);
  if (auto main = files.add(path, std::move(bytes)); !main)
    return main.takeError();
  const Recognition recognition =
      options.dialect ? Recognition{*options.dialect, true} : recognise(files[0].text);
  Session session{options, files, recognition, kSyntaxes[static_cast<size_t>(recognition.dialect)](),
                  kSyntaxes};
  for (const std::string& define : options.defines) {
    auto parsed = parseDefine(define);
    if (!parsed)
      return parsed.takeError();
    session.defines.push_back(std::move(*parsed));
  }
  Assembly assembly = runPasses(session);
  assembly.program.files = files.take();
  return assembly;
}

} // namespace

Assembly Assembly::failure(const std::string& path, llvm::Error error) {
  Assembly assembly;
  assembly.program.path = path;
  assembly.diagnostics.push_back({Diagnostic::Level::Error, llvm::toString(std::move(error))});
  return assembly;
}

Assembly assemble(const std::string& path, const AssembleOptions& options) {
  auto bytes = readInput(path, options);
  return bytes ? assembleText(std::move(*bytes), options, path) : Assembly::failure(path, bytes.takeError());
}

Assembly assembleText(std::string text, const AssembleOptions& options, const std::string& path) {
  auto assembly = assembleFiles(path, std::move(text), options);
  if (!assembly)
    return Assembly::failure(path, assembly.takeError());
  assembly->program.path = path;
  return std::move(*assembly);
}

std::string_view dialectName(Dialect dialect) {
  return dialect == Dialect::Sc ? "sc" : dialect == Dialect::Edasm ? "edasm" : "merlin";
}

std::optional<Dialect> parseDialect(std::string_view name) {
  for (Dialect dialect : {Dialect::Merlin, Dialect::Edasm, Dialect::Sc})
    if (llvm::StringRef(name).equals_insensitive(dialectName(dialect)))
      return dialect;
  return std::nullopt;
}

bool Assembly::ok() const {
  return llvm::none_of(diagnostics, [](const Diagnostic& d) { return d.level == Diagnostic::Level::Error; });
}

bool Assembly::guardFailed() const {
  return llvm::any_of(diagnostics, [](const Diagnostic& d) { return d.fromGuard; });
}

std::vector<std::string> Assembly::inputs() const {
  std::vector<std::string> paths = {program.path};
  for (const SourceFile& file : program.files)
    if (!llvm::is_contained(paths, file.path))
      paths.push_back(file.path);
  return paths;
}

} // namespace nibproof
