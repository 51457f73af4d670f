#include "asm/output/formats.h"

#include "asm/output/applesingle.h"
#include "support/error.h"
#include "support/hex.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringSet.h>

namespace nibproof::output {
namespace {

using llvm::StringRef;

constexpr size_t kLongestAppleName = 15;

llvm::Error checkFits(const OutputFile& file) {
  if (file.origin + file.bytes.size() <= kAddresses && file.bytes.size() < kAddresses)
    return llvm::Error::success();
  return failure(llvm::Twine(file.bytes.size()) + " bytes loaded at " + hexWord(file.origin) +
                 " do not fit this format's 16-bit addresses; use --format bin");
}

std::string monitorLines(const OutputFile& file) {
  constexpr size_t kBytesALine = 16;
  std::string text;
  for (size_t offset = 0; offset < file.bytes.size(); offset += kBytesALine)
    text += hexDigits(file.origin + offset, 1) + ':' +
            hexBytes(std::span(file.bytes).subspan(offset, std::min(kBytesALine, file.bytes.size() - offset)),
                     " ") +
            '\n';
  return text;
}

/// A name that both DOS 3.3 and ProDOS accept: a letter, then up to 14 letters, digits and periods.
std::string appleName(StringRef name) {
  std::string result = name.upper();
  for (char& c : result)
    c = llvm::isAlnum(c) ? c : '.';
  if (result.empty() || !llvm::isAlpha(result[0]))
    result.insert(0, 1, 'A');
  // The end stays, since it may be what tells two files apart.
  return result.size() <= kLongestAppleName
             ? result
             : result.substr(0, kLongestAppleName - 3) + result.substr(result.size() - 3);
}

std::string execLines(const OutputFile& file) {
  return "CALL-151\n" + monitorLines(file) + "3D0G\nBSAVE " +
         (file.appleName.empty() ? appleName(file.name) : file.appleName) + ",A$" +
         hexDigits(file.origin, 1) + ",L$" + hexDigits(file.bytes.size(), 1) + '\n';
}

std::string safeName(StringRef name) {
  constexpr size_t kLongest = 120;
  std::string result = name.substr(name.find_last_of("/\\:") + 1).ltrim(".- ").take_front(kLongest).str();
  for (char& c : result)
    c = llvm::isAlnum(c) || StringRef(".-+ ").contains(c) ? c : '_';
  return result;
}

std::string escapedForMake(StringRef path) {
  std::string result;
  for (char c : path) {
    if (c == ' ' || c == '#' || c == ':' || c == '$')
      result += c == '$' ? '$' : '\\';
    result += c;
  }
  return result;
}

} // namespace

std::optional<OutputFormat> parseOutputFormat(std::string_view name) {
  constexpr std::string_view kNames[] = {"bin", "hex", "exec", "dos", "applesingle"};
  const auto* found = llvm::find(kNames, name);
  return found == std::end(kNames) ? std::nullopt : std::optional(static_cast<OutputFormat>(found - kNames));
}

llvm::Expected<std::string> formatOutput(OutputFormat format, std::span<const OutputFile> files) {
  std::string content;
  if (format == OutputFormat::Binary) {
    for (const OutputFile& file : files)
      content.append(reinterpret_cast<const char*>(file.bytes.data()), file.bytes.size());
    return content;
  }
  if (isText(format)) {
    for (const OutputFile& file : files) {
      if (llvm::Error error = checkFits(file))
        return error;
      content += format == OutputFormat::Hex ? monitorLines(file) : execLines(file);
    }
    return content;
  }
  OutputFile joined = files.empty() ? OutputFile() : files[0];
  for (size_t index = 1; index < files.size(); ++index)
    llvm::append_range(joined.bytes, files[index].bytes);
  if (format == OutputFormat::AppleSingle)
    return toAppleSingle(joined);
  if (llvm::Error error = checkFits(joined))
    return error;
  for (size_t word : {size_t{joined.origin}, joined.bytes.size()})
    content.append({static_cast<char>(word), static_cast<char>(word >> 8)});
  return content.append(joined.bytes.begin(), joined.bytes.end());
}

OutputFile layOutTogether(std::span<const OutputFile> parts) {
  OutputFile whole{.origin = kAddresses};
  for (const OutputFile& part : parts)
    whole.origin = std::min(whole.origin, part.origin);
  for (const OutputFile& part : parts) {
    whole.bytes.resize(std::max(whole.bytes.size(), part.origin - whole.origin + part.bytes.size()));
    llvm::copy(part.bytes, whole.bytes.begin() + (part.origin - whole.origin));
  }
  return whole;
}

std::optional<std::string> typingHazard(OutputFormat format, const OutputFile& file) {
  const auto covers = [&](uint32_t first, uint32_t last) {
    return file.origin <= last && file.origin + file.bytes.size() > first;
  };
  if (isText(format) && covers(0x200, 0x2FF))
    return "$0200..$02FF, where the Monitor keeps the line that it is reading";
  if (format == OutputFormat::Exec && covers(0x3D0, 0x3FF))
    return "$03D0..$03FF, where DOS keeps the vectors that 3D0G and BSAVE need";
  if (format == OutputFormat::Exec && covers(0x400, 0x7FF))
    return "$0400..$07FF, the text screen, which scrolls while it is typed";
  if (format == OutputFormat::Exec && covers(0, 0x1FF))
    return "page zero or the stack, which the Monitor and DOS are using";
  return std::nullopt;
}

void nameOutputs(std::span<OutputFile> files, std::string_view stem, std::string_view extension) {
  llvm::StringSet<> taken;
  llvm::StringSet<> takenOnApple;
  for (size_t index = 0; index < files.size(); ++index) {
    const std::string number = '.' + std::to_string(index);
    std::string name = safeName(files[index].name);
    if (name.empty())
      name.append(stem).append(files.size() > 1 ? number : "").append(extension);
    while (!taken.insert(StringRef(name).lower()).second)
      name += number;
    std::string onApple = appleName(name);
    for (unsigned count = 2; !takenOnApple.insert(onApple).second; ++count) {
      const std::string end = '.' + std::to_string(count);
      onApple = appleName(name).substr(0, kLongestAppleName - end.size()) + end;
    }
    files[index].name = std::move(name);
    files[index].appleName = std::move(onApple);
  }
}

std::string formatSymbols(const Program& program) {
  std::vector<std::pair<uint32_t, std::string>> rows;
  rows.reserve(program.symbols.size());
  for (const Symbol& symbol : program.symbols)
    if (symbol.scope.empty() || symbol.scope[0] != '#')
      rows.emplace_back(symbol.value, symbol.scope + symbol.name);
  llvm::sort(rows);
  std::string text;
  for (const auto& [value, name] : rows)
    text += name + " = " + hexWord(value) + '\n';
  return text;
}

std::string formatDependencies(std::span<const std::string> targets, std::span<const std::string> inputs) {
  std::string text;
  for (const std::string& target : targets)
    text += (text.empty() ? "" : " ") + escapedForMake(target);
  text += ':';
  for (const std::string& input : inputs)
    text += ' ' + escapedForMake(input);
  text += '\n';
  // An empty rule for each include lets Make carry on when one has been deleted.
  for (size_t index = 1; index < inputs.size(); ++index)
    text += escapedForMake(inputs[index]) + ":\n";
  return text;
}

} // namespace nibproof::output
