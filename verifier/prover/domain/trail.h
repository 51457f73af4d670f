// The decisions behind each path, kept so that inputs which take that path can be worked out afterwards.
#pragma once

#include "verifier/prover/domain/state.h"

namespace nibproof::prover {

class Trail {
public:
  /// What a variable is on each side of a merge.
  struct Link {
    VarId var = 0;
    std::array<Source, 2> sides;
  };

  struct Node {
    std::array<TrailId, 2> before{}; ///< The second only for a merge.
    VarId var = 0;                   ///< The one narrowed; 0 for a merge.
    SetId kept = 0;
    bool tested = false;  ///< The code itself asked, with a branch.
    uint16_t at = 0;      ///< The instruction that narrowed it.
    VarId firstLater = 0; ///< Variables from this one on were made after a merge.
    uint32_t firstLink = 0;
    uint32_t linkCount = 0;
  };

  void narrow(Values& values, State& state, VarId var, const ByteSet& kept, bool tested) {
    const SetId id = values.intern(kept);
    state.path.set(var, id);
    nodes_.push_back({.before = {state.trail}, .var = var, .kept = id, .tested = tested, .at = state.pc});
    state.trail = nodes_.size() - 1;
  }

  TrailId merge(const Values& values, TrailId left, TrailId right, llvm::ArrayRef<Link> links) {
    nodes_.push_back({.before = {left, right},
                      .firstLater = values.variableCount(),
                      .firstLink = static_cast<uint32_t>(links_.size()),
                      .linkCount = static_cast<uint32_t>(links.size())});
    links_.insert(links_.end(), links.begin(), links.end());
    return nodes_.size() - 1;
  }

  const Node& operator[](TrailId id) const { return nodes_[id]; }
  llvm::ArrayRef<Link> links(const Node& node) const {
    return llvm::ArrayRef<Link>(links_).slice(node.firstLink, node.linkCount);
  }

private:
  std::vector<Node> nodes_{1};
  std::vector<Link> links_;
};

} // namespace nibproof::prover
