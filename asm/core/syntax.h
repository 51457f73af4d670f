// What a dialect is: a few switches, and a table of keywords that each name their handler.
#pragma once

#include "asm/program/assembly.h"
#include "asm/source/line.h"

#include <span>

namespace nibproof::assembler {

class Assembler;
struct Value;

struct Keyword {
  /// What the line loop must know without running the handler.
  enum class Role : uint8_t {
    Directive,
    Instruction,
    Sweet16,
    OwnsLabel, ///< The label does not get the location counter.
    If,
    Else,
    EndIf,
    Macro,
    EndMacro,
    Loop,
    EndLoop,
    End,
  };
  /// What the keyword tells of a source's dialect.
  enum class Mark : uint8_t { None, Hint, Proof };

  std::string_view name;
  void (*handler)(Assembler&) = nullptr;
  Mark mark = Mark::None;
  Role role = Role::Directive;
  uint8_t argument = 0; ///< For a handler that serves several keywords.
};

/// Finds a keyword of up to eight characters, in either case, with one multiplication.
class KeywordTable {
public:
  /// Of two keywords with one name, the earlier wins.
  explicit KeywordTable(std::initializer_list<std::span<const Keyword>> groups);

  const Keyword* find(StringRef name) const {
    if (name.size() > sizeof(uint64_t))
      return nullptr;
    const uint8_t index = slots_[slotFor(pack(name))];
    return index == 0 ? nullptr : &keywords_[index - 1];
  }
  std::span<const Keyword> all() const { return keywords_; }

private:
  static constexpr unsigned kSlotBits = 11;

  static uint64_t pack(StringRef name) {
    uint64_t key = 0;
    if (name.size() == 3) // Nearly always.
      key = name.bytes_begin()[0] << 16 | name.bytes_begin()[1] << 8 | name.bytes_begin()[2];
    else
      for (char c : name)
        key = key << 8 | static_cast<uint8_t>(c);
    // Clears bit 5 of each byte that has bit 6, which makes letters upper case.
    return key & ~((key & 0x4040404040404040) >> 1);
  }
  size_t slotFor(uint64_t key) const {
    size_t slot = (key * 0x9E3779B97F4A7C15) >> (64 - kSlotBits);
    while (slots_[slot] != 0 && keys_[slots_[slot] - 1] != key)
      slot = (slot + 1) % slots_.size();
    return slot;
  }

  std::vector<Keyword> keywords_;
  std::vector<uint64_t> keys_;
  std::array<uint8_t, 1 << kSlotBits> slots_{}; ///< Index into keywords_, from 1.
};

/// The size that an address is forced to.
enum class Width : uint8_t { Any, ZeroPage, Absolute, Long };

struct Syntax {
  Dialect dialect;
  const char* title; ///< "Merlin"
  KeywordTable keywords;
  std::optional<uint32_t> defaultOrigin;

  // Lines and names.
  bool lineNumbers = false;
  bool caseSensitive = false;
  unsigned nameChars = kWord | kDigit | kDot;
  unsigned rareNameChars = 0; ///< Part of a name only where there is such a label.
  char localPrefix = 0;       ///< Belongs to the last global label.
  char privatePrefix = 0;     ///< Belongs to one macro call.
  char variablePrefix = 0;    ///< May be redefined.
  bool macroLabelsArePrivate = false;
  std::span<const std::string_view> includeNames; ///< The files that a name may mean; `%` is the name.

  // Expressions.
  std::string_view logicOperators; ///< AND, OR, XOR
  std::string_view comparisons;
  char octalPrefix = 0;
  char digitSeparator = '_';
  bool wideArithmetic = false; ///< 32 bits throughout, not only where a term needs them.
  bool highQuote = true;       ///< "A" is a character with bit 7 set.

  bool forwardZeroPage = false; ///< A forward reference may take a zero-page mode.
  bool conditionalsNest = true;

  /// An expression with whatever byte selector may lead it in an equate or a word.
  Value (*value)(Assembler&) = nullptr;
  /// Reads an immediate operand if there is one. `size` comes in as the register's width in bytes.
  bool (*immediate)(Assembler&, Value& value, unsigned& size) = nullptr;
  /// Reads whatever forces the size of the address that follows.
  Width (*forcedWidth)(Assembler&) = nullptr;
  /// The expression of an address.
  Value (*address)(Assembler&) = nullptr;
  /// For an instruction that has the mode, whether this line means the accumulator.
  bool (*meansAccumulator)(Assembler&) = nullptr;
  /// The keyword for an op that is in no table as spelt, if there is one. It may split the line anew.
  const Keyword* (*looseKeyword)(Assembler&) = nullptr;
  /// Appends a macro's line with the call's arguments put in.
  void (*substitute)(StringRef line, std::span<const std::string> arguments, uint32_t call,
                     std::string& out) = nullptr;
  /// The part of a file that is source, where something else may surround it.
  StringRef (*sourcePart)(StringRef text) = nullptr;
};

} // namespace nibproof::assembler
