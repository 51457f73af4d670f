// An array that is cheap to copy and to compare with its copies: they share every part that
// neither has written. An element that was never set reads as T{}.
#pragma once

#include <llvm/ADT/IntrusiveRefCntPtr.h>

#include <array>
#include <cstdint>
#include <type_traits>

namespace nibproof::prover {

/// Holds 16^Depth elements.
template <class T, unsigned Depth>
class Trie {
public:
  T get(uint32_t index) const {
    if (!node_)
      return T{};
    if constexpr (Depth == 1)
      return node_->children[digit(index)];
    else
      return node_->children[digit(index)].get(index);
  }

  void set(uint32_t index, T value) {
    if (!node_)
      node_ = llvm::makeIntrusiveRefCnt<Node>();
    else if (node_->owners > 1)
      node_ = llvm::makeIntrusiveRefCnt<Node>(node_->children);
    if constexpr (Depth == 1)
      node_->children[digit(index)] = value;
    else
      node_->children[digit(index)].set(index, value);
  }

  /// Calls visit(index, mine, theirs) for each element that differs.
  template <class Visit>
  void differences(const Trie& other, Visit&& visit, uint32_t base = 0) const {
    if (node_ == other.node_)
      return;
    static const Child empty{};
    for (uint32_t i = 0; i < kWidth; ++i) {
      const Child& mine = node_ ? node_->children[i] : empty;
      const Child& theirs = other.node_ ? other.node_->children[i] : empty;
      if constexpr (Depth > 1)
        mine.differences(theirs, visit, base | i << kShift);
      else if (mine != theirs)
        visit(base | i, mine, theirs);
    }
  }

  /// Calls visit(index, element) for each element that is set.
  template <class Visit>
  void forEach(Visit&& visit) const {
    differences({}, [&](uint32_t index, T mine, T) { visit(index, mine); });
  }

  /// Unsets each element that `other` has unset, and replaces each that differs otherwise
  /// with merge(index, mine, theirs).
  template <class Merge>
  void keepCommon(const Trie& other, Merge&& merge, uint32_t base = 0) {
    if (!other.node_)
      node_ = nullptr;
    if (!node_ || node_ == other.node_)
      return;
    if (node_->owners > 1)
      node_ = llvm::makeIntrusiveRefCnt<Node>(node_->children);
    bool any = false;
    for (uint32_t i = 0; i < kWidth; ++i) {
      Child& mine = node_->children[i];
      const Child& theirs = other.node_->children[i];
      if constexpr (Depth > 1)
        mine.keepCommon(theirs, merge, base | i << kShift);
      else if (mine != theirs)
        mine = mine == T{} || theirs == T{} ? T{} : merge(base | i, mine, theirs);
      any |= mine != Child{};
    }
    if (!any)
      node_ = nullptr;
  }

  /// True only of copies that share everything.
  bool operator==(const Trie& other) const { return node_ == other.node_; }

private:
  static constexpr uint32_t kWidth = 16;
  static constexpr uint32_t kShift = 4 * (Depth - 1);
  static uint32_t digit(uint32_t index) { return (index >> kShift) % kWidth; }

  using Child = std::conditional_t<Depth == 1, T, Trie<T, Depth - 1>>;

  struct Node {
    Node() = default;
    explicit Node(const std::array<Child, kWidth>& from) : children(from) {}
    void Retain() { ++owners; }
    void Release() {
      if (--owners == 0)
        delete this;
    }
    unsigned owners = 0;
    std::array<Child, kWidth> children{};
  };

  llvm::IntrusiveRefCntPtr<Node> node_;
};

} // namespace nibproof::prover
