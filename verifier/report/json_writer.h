// LLVM's JSON stream, with strings made valid UTF-8 on their way in.
#pragma once

#include <llvm/Support/JSON.h>

namespace nibproof {

class JsonWriter : public llvm::json::OStream {
public:
  explicit JsonWriter(llvm::raw_ostream& out) : OStream(out, 2) {}

  void text(llvm::StringRef key, llvm::StringRef content) { attribute(key, valid(content)); }

  void texts(llvm::StringRef key, const std::vector<std::string>& items) {
    attributeArray(key, [&] {
      for (const std::string& item : items)
        value(valid(item));
    });
  }

  /// An array with an object for each item, whose members `write` gives.
  template <typename Items, typename Write>
  void objects(llvm::StringRef key, const Items& items, Write write) {
    attributeArray(key, [&] {
      for (const auto& item : items)
        object([&] { write(item); });
    });
  }

private:
  static std::string valid(llvm::StringRef content) {
    return llvm::json::isUTF8(content) ? content.str() : llvm::json::fixUTF8(content);
  }
};

} // namespace nibproof
