// Reads the words, numbers and expressions that facts and annotations are made of. The first error
// is kept, and every read after it gives a harmless value, so a grammar is written straight through
// and asks once, at its end, how it went.
#pragma once

#include "asm/program/program.h"
#include "verifier/spec/parse.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/StringRef.h>

namespace nibproof::spec {

struct Promise;

class Scanner {
public:
  /// The value of an expression: perSlot * slot + constant.
  struct Value {
    int64_t constant = 0;
    int64_t perSlot = 0;
  };

  /// Without a program there are no labels.
  explicit Scanner(const Setting& source, const Program* program = nullptr)
      : source_(source), text_(source.text), program_(program) {}

  /// For an annotation: whose local labels are meant, and what `*` stands for.
  void standAt(std::string scope, uint16_t address);

  /// Where the next token starts.
  size_t position() const;
  llvm::StringRef rest() const { return text_.substr(offset_); }
  /// The text read since `start`.
  std::string textFrom(size_t start) const { return text_.slice(start, offset_).trim().str(); }
  void skip(size_t count) { offset_ += count; }

  /// Reads the token if it is next. Letter case is ignored.
  bool accept(llvm::StringRef token);
  void expect(llvm::StringRef token);
  /// Reads one of the names, in any letter case, and gives its index. `what` names their kind.
  size_t choice(llvm::ArrayRef<std::string_view> names, llvm::StringRef what);
  /// The next name or number, left unread.
  llvm::StringRef peekWord() const;
  /// The label of that name, if the program has one.
  const Symbol* findLabel(llvm::StringRef name) const;

  /// An expression in which `slot` is the slot's number.
  Value slotExpression();
  /// An expression within bounds. `what` names it in an error: "an address".
  uint64_t number(uint64_t least, uint64_t most, llvm::StringRef what);
  uint16_t address() { return number(0, 0xFFFF, "an address"); }
  /// One number, or two with `..` between them.
  Range range(uint64_t least, uint64_t most, llvm::StringRef what);
  /// Reports a value that began at `start` and is out of bounds.
  uint64_t bounded(int64_t value, size_t start, uint64_t least, uint64_t most, llvm::StringRef what);

  void fail(size_t offset, const llvm::Twine& message);
  void failExpecting(const llvm::Twine& what);
  bool failed() const { return !message_.empty(); }
  /// The first error; text left unread is one.
  llvm::Error finish();

  template <typename T>
  llvm::Expected<T> finish(T value) {
    if (llvm::Error error = finish())
      return error;
    return value;
  }

private:
  Value expression();
  Value sum();
  Value product();
  Value term();
  Value literal(llvm::StringRef word, size_t start);
  Value label(llvm::StringRef word, size_t start);

  const Setting& source_;
  llvm::StringRef text_;
  const Program* program_;
  std::string scope_;
  std::optional<uint16_t> here_;
  size_t offset_ = 0;
  unsigned depth_ = 0;
  bool slotIsKeyword_ = false;
  size_t errorOffset_ = 0;
  std::string message_;
};

/// Reads a fact and leaves what follows it.
Fact readFact(Scanner& scanner);
/// A fact, or a subject and the word "kept".
Promise readPromise(Scanner& scanner);

/// Whether the text opens as a fact does.
bool looksLikeFact(llvm::StringRef text);

} // namespace nibproof::spec
