// Writes indented JSON as it goes. LLVM 14's own header for this does not compile with clang++ as C++20.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/StringRef.h>

#include <optional>
#include <string>
#include <vector>

namespace llvm {
class raw_ostream;
}

namespace nibproof {

class JsonWriter {
public:
  using Members = llvm::function_ref<void()>;

  explicit JsonWriter(llvm::raw_ostream& out) : out_(out) {}

  // Values: at the top, in an array, or after key().
  void object(Members members) { nest('{', members, '}'); }
  void array(Members elements) { nest('[', elements, ']'); }
  /// Invalid UTF-8 becomes U+FFFD.
  void string(llvm::StringRef content);
  /// A number, `true`, `false` or `null`, already in JSON's words.
  void literal(llvm::StringRef word);

  // Members of an object.
  JsonWriter& key(llvm::StringRef name);
  void text(llvm::StringRef name, llvm::StringRef content) { key(name).string(content); }
  void flag(llvm::StringRef name, bool value) { key(name).literal(value ? "true" : "false"); }
  void number(llvm::StringRef name, std::optional<int64_t> value) {
    key(name).literal(value ? std::to_string(*value) : "null");
  }
  void object(llvm::StringRef name, Members members) { key(name).object(members); }
  void array(llvm::StringRef name, Members elements) { key(name).array(elements); }
  void texts(llvm::StringRef name, const std::vector<std::string>& items);

  /// An array with an object for each item, whose members `write` gives.
  template <typename Items, typename Write>
  void objects(llvm::StringRef name, const Items& items, Write write) {
    array(name, [&] {
      for (const auto& item : items)
        object([&] { write(item); });
    });
  }

private:
  void beginValue();
  void nest(char open, Members content, char close);

  llvm::raw_ostream& out_;
  unsigned depth_ = 0;
  bool empty_ = true; ///< Nothing is in the innermost object or array yet.
  bool afterKey_ = false;
};

} // namespace nibproof
