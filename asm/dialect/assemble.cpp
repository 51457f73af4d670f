#include "asm/dialect/assemble.h"

#include "asm/dialect/dialects.h"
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

Assembly assemble(const std::string& path, const AssembleOptions& options) {
  auto bytes = options.files.read(path, limits::kSourceMebibytes);
  return bytes ? assembleText(std::move(*bytes), options, path) : Assembly::failure(path, bytes.takeError());
}

Assembly assembleText(std::string text, const AssembleOptions& options, const std::string& path) {
  auto assembly = assembleFiles(path, std::move(text), options);
  if (!assembly)
    return Assembly::failure(path, assembly.takeError());
  assembly->program.path = path;
  return std::move(*assembly);
}

} // namespace nibproof::assembler
