#include "support/text.h"

#include <llvm/Support/ConvertUTF.h>

namespace nibproof {

std::string validUtf8(llvm::StringRef text) {
  std::string result;
  while (!text.empty()) {
    const llvm::UTF8* end = text.bytes_begin();
    const bool valid = llvm::isLegalUTF8String(&end, text.bytes_end()) != 0;
    const size_t size = end - text.bytes_begin();
    result += text.take_front(size).str() + (valid ? "" : "\uFFFD");
    text = text.substr(size + 1);
  }
  return result;
}

std::string printable(llvm::StringRef text) {
  const std::string valid = validUtf8(text);
  std::string result;
  for (llvm::StringRef rest = valid; !rest.empty();) {
    const auto first = static_cast<uint8_t>(rest[0]);
    size_t banned = 0;
    if ((first < ' ' && first != '\t' && first != '\n') || first == 0x7F)
      banned = 1;
    else if (first == 0xC2 && static_cast<uint8_t>(rest[1]) < 0xA0) // U+0080 to U+009F
      banned = 2;
    else if (rest.take_front(3) == "\uFFFE" || rest.take_front(3) == "\uFFFF") // XML forbids these two
      banned = 3;
    result += banned != 0 ? "\uFFFD" : rest.take_front();
    rest = rest.drop_front(std::max<size_t>(banned, 1));
  }
  return result;
}

std::string counted(uint64_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string listOf(const std::vector<std::string>& items, const std::string& conjunction) {
  std::string text;
  for (size_t i = 0; i < items.size(); ++i)
    text += (i == 0 ? "" : i + 1 == items.size() ? " " + conjunction + " " : ", ") + items[i];
  return text;
}

} // namespace nibproof
