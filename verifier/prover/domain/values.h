// What the prover knows of a byte.
//
// A Value is a constant, or a function (a 256-entry table) of one variable. A variable stands for one
// byte that the prover does not know, and each path keeps the set of values that it may still have.
// So a branch on any copy, shift or mask of a byte narrows all the others at once. An operation on two
// different variables makes a third, which has the right set but no tie to its operands.
//
// Tables and sets are interned and results are memoised, so a loop pays for its arithmetic once.
#pragma once

#include "verifier/model/byte_set.h"
#include "verifier/model/fact.h"
#include "verifier/prover/domain/alu.h"
#include "verifier/prover/domain/effort.h"
#include "verifier/prover/domain/trie.h"
#include "verifier/rules/assumptions.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/SmallVector.h>

#include <deque>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace nibproof::prover {

using VarId = uint32_t; ///< 0 is no variable. A variable's operands all have lower ids, inputs aside.
using SetId = uint32_t; ///< 0 is no set.
using Table = std::array<uint8_t, 256>;

struct Value {
  static constexpr uint32_t kUnset = 256;
  static constexpr uint32_t kIdentity = 257; ///< The first table.

  static constexpr VarId kBlur = ~0U;

  VarId var = 0;
  uint32_t code = kUnset; ///< The byte of a constant, else a table.

  static constexpr Value of(uint8_t byte) { return {0, byte}; }
  static constexpr Value variable(VarId id) { return {id, kIdentity}; }
  bool isConstant() const { return var == 0; }
  /// A blur is some member of a set, with no variable and so no tie to anything. Only a cell can hold one,
  /// and reading it makes a variable. Equal blurs compare equal, which makes whole buffers cheap to join.
  bool isBlur() const { return var == kBlur; }
  bool isSet() const { return code != kUnset; }
  uint8_t byte() const { return code; }
  bool operator==(const Value&) const = default;
};

/// The variables that one path has narrowed, with what is left of each.
using Narrowings = Trie<SetId, 6>;
/// An exploration stops short of the 2^24 that Narrowings can hold, whatever its budget.
inline constexpr VarId kMostVariables = 16'000'000;

/// Where a variable comes from. The witness search follows these back to the inputs.
struct Variable {
  enum class Kind : uint8_t {
    Input,    ///< `target` on entry; for memory, the cell at `address`.
    Latch,    ///< The controller's data, read at `address`.
    Sense,    ///< The write-protect bit.
    Hardware, ///< Any other device, or what a ROM routine leaves.
    Fetched,  ///< Read from an address that is not known: its sources are low byte, high byte and index.
    Computed, ///< `fn` of its three sources.
    Chosen,   ///< One of its sources, by their conditions.
    Status,   ///< Pushed flags; the sources are N, V, D, I, Z and C, each at its own bit.
    Merged,   ///< One of its sources, by the path taken.
    Widened,  ///< Anything that the loop at `address` may make of its source.
    Blurred,  ///< Read from the cell at `address`, which held a blur.
    Returned, ///< Left in `target` by the call at `address`, which was not followed.
  };
  Kind kind = Kind::Hardware;
  Fn fn = Fn::And;
  Fact::Target target = Fact::Target::Memory;
  bool foreign = false;    ///< Comes from a byte of which nothing was ever known, on every path.
  bool fromEntryX = false; ///< Depends on X at entry.
  bool fromDisk = false;   ///< Depends on a nibble that was read.
  bool fromMerge = false;  ///< Depends on a value that stands for several paths.
  bool fromCaller = false; ///< Depends on the return address that was on the stack on entry.
  bool fromCall = false;   ///< Depends on what a call left that was not followed.
  uint32_t defaults = 0;   ///< As bits of rules::Default: what is assumed by using it at all.
  uint16_t address = 0;    ///< Unless said otherwise, of the instruction that made it.
  uint16_t device = 0;     ///< For Hardware, the address read, if it is not the controller's.
  Value mask;              ///< If set, its bit 2 is this. So I outlasts the merging of pushed flags.
  SetId domain = 0;
  uint32_t firstSource = 0;
  uint32_t sourceCount = 0;
};

/// In the order of a Status variable's sources.
inline constexpr std::array kStatusBits{flag::kN, flag::kV, flag::kD, flag::kI, flag::kZ, flag::kC};

struct Source {
  Value value;
  SetId domain = 0; ///< Of `value`'s variable at the time.
  VarId when = 0;   ///< For a Chosen or Merged variable: this source applies if `when` is in `is`.
  SetId is = 0;
};

class Values {
public:
  Values(Effort& effort, rules::Assumptions& assumptions);

  SetId intern(const ByteSet& set);
  const ByteSet& set(SetId id) const { return sets_[id]; }
  static SetId singleton(uint8_t byte) { return byte + 1; }
  /// The function `table` of a variable, or a constant if that is all it can be on this path.
  Value function(const Narrowings& path, VarId var, const Table& table);

  Value create(Variable variable, const ByteSet& domain, llvm::ArrayRef<Source> sources = {});
  const Variable& variable(VarId id) const { return variables_[id]; }
  VarId variableCount() const { return variables_.size(); }
  llvm::ArrayRef<Source> sources(VarId id) const {
    return llvm::ArrayRef<Source>(sources_).slice(variables_[id].firstSource, variables_[id].sourceCount);
  }
  Source source(const Narrowings& path, Value value) const { return {value, domainId(path, value.var)}; }

  SetId domainId(const Narrowings& path, VarId var) const {
    const SetId narrowed = path.get(var);
    return narrowed != 0 ? narrowed : variables_[var].domain;
  }
  const ByteSet& domain(const Narrowings& path, VarId var) const { return sets_[domainId(path, var)]; }

  /// The byte that `value` is when its variable is `x`.
  uint8_t at(Value value, uint8_t x) const {
    return value.isConstant() ? value.byte() : tables_[value.code - Value::kIdentity][x];
  }
  /// Every byte that `value` may be on this path.
  const ByteSet& possible(const Narrowings& path, Value value) { return sets_[possibleId(path, value)]; }
  /// The members of `domain` for which `value` is in `wanted`.
  ByteSet preimage(Value value, const ByteSet& domain, const ByteSet& wanted) const;
  /// `value`, as a constant if the path leaves it one possibility.
  Value fold(const Narrowings& path, Value value) {
    if (value.isConstant())
      return value;
    const SetId id = possibleId(path, value);
    return id <= singleton(255) ? Value::of(id - 1) : value;
  }
  bool foreign(Value value) const {
    return value.isBlur() ? value.code % 2 != 0 : variables_[value.var].foreign;
  }
  /// The I bit of a byte of flags, where that is tied to the I on entry; else unset.
  Value maskOf(Value value);
  /// The same, if it is the same for both.
  Value commonMask(Value a, Value b) { return maskOf(a) == maskOf(b) ? maskOf(a) : Value(); }
  /// Whether `value` was worked out from `var` in a few steps.
  bool derivesFrom(Value value, VarId var) const;
  /// Whether it may be nearly any byte because nothing is known of where it came from.
  bool whollyUnknown(const Narrowings& path, Value value) {
    return foreign(value) && possible(path, value).count() >= kLeastOfUnknown;
  }

  /// A constant if the set has one member.
  Value blur(const ByteSet& set, bool foreign) {
    return fold({}, {Value::kBlur, intern(set) * 2 + kFirstBlur + (foreign ? 1 : 0)});
  }

  /// The blur of which nothing is known.
  Value anything() const { return anything_; }

  /// The code has compared `value` with a constant, which may be where a counter stops.
  void noteLimit(Value value, uint8_t limit);
  ByteSet limitsOf(VarId var) const { return limits_.lookup(var); }

  /// `at` is the instruction, which a new variable records.
  Value apply(const Narrowings& path, uint16_t at, Fn fn, Value a, Value b = Value::of(0),
              Value carry = Value::of(0)) {
    if ((a.var | b.var | carry.var) == 0)
      return Value::of(evaluate(fn, a.byte(), b.byte(), carry.byte()));
    return applyToVariables(path, at, fn, {fold(path, a), fold(path, b), fold(path, carry)});
  }

private:
  /// A pointer that was tested for null, or had a bit set, is still the caller's.
  static constexpr unsigned kLeastOfUnknown = 128;
  static constexpr uint32_t kFirstBlur = 512;

  using Operands = std::array<Value, 3>;
  using MemoKey = std::pair<uint64_t, uint64_t>;

  /// LLVM's own hash of a pair takes as long as the rest of a look-up.
  template <class Half>
  struct QuickHash : llvm::DenseMapInfo<std::pair<Half, Half>> {
    static unsigned getHashValue(const std::pair<Half, Half>& key) {
      constexpr uint64_t kGolden = 0x9E3779B97F4A7C15;
      const uint64_t mixed = (key.first * kGolden ^ key.second) * kGolden;
      return (mixed ^ mixed >> 29) * kGolden >> 32;
    }
  };

  SetId possibleId(const Narrowings& path, Value value) {
    return value.isConstant() ? singleton(value.byte()) : imageOf(path, value);
  }
  SetId imageOf(const Narrowings& path, Value value);
  uint32_t internTable(const Table& table);
  Value applyToVariables(const Narrowings& path, uint16_t at, Fn fn, const Operands& operands);
  Value combine(const Narrowings& path, uint16_t at, Fn fn, const Operands& operands);

  Effort& effort_;
  rules::Assumptions& assumptions_;
  std::deque<Table> tables_;
  std::deque<ByteSet> sets_;
  std::vector<Variable> variables_;
  std::vector<Source> sources_;
  std::unordered_map<std::string_view, uint32_t> tableIds_;
  std::unordered_map<std::string_view, SetId> setIds_;
  llvm::DenseMap<std::pair<uint32_t, SetId>, SetId, QuickHash<uint32_t>> images_;
  llvm::DenseMap<MemoKey, uint32_t, QuickHash<uint64_t>> composed_;
  llvm::DenseMap<MemoKey, SetId, QuickHash<uint64_t>> combined_;
  llvm::DenseMap<VarId, ByteSet> limits_;
  Value anything_;
};

} // namespace nibproof::prover
