// Every sequence of nibbles that the paths of one exploration may have stored, as a graph. A state holds the
// node that it has come to, so paths that merge, and loops that are closed, lose nothing that they wrote.
#pragma once

#include "verifier/prover/domain/values.h"
#include "verifier/rules/event.h"

#include <map>

namespace nibproof::prover {

using BurstNodeId = uint32_t; ///< 0 is outside a burst.

class BurstGraph {
public:
  struct Node {
    std::array<BurstNodeId, 2> before{}; ///< Both 0 at a burst's first store.
    SetId stored = 0;                    ///< 0 for a node where paths only meet.
    rules::Site site;                    ///< Of a store.
  };

  BurstNodeId store(BurstNodeId before, SetId stored, rules::Site site) {
    return add({{before, 0}, stored, site});
  }
  BurstNodeId either(BurstNodeId a, BurstNodeId b) { return a == b ? a : add({{a, b}}); }
  /// A node for the top of a loop, to which later paths may be led back.
  BurstNodeId loopTop(BurstNodeId before) { return before != 0 ? add({{before, 0}}) : 0; }
  void leadBack(BurstNodeId from, BurstNodeId top) {
    if (from != top && from != 0 && top != 0)
      returns_.emplace(top, from);
  }
  void end(BurstNodeId last) { ends_.push_back(last); }

  const std::vector<Node>& nodes() const { return nodes_; }
  /// For the top of each loop, the nodes that lead back to it.
  const std::multimap<BurstNodeId, BurstNodeId>& returns() const { return returns_; }
  const std::vector<BurstNodeId>& ends() const { return ends_; }

private:
  BurstNodeId add(Node node) {
    nodes_.push_back(node);
    return nodes_.size() - 1;
  }

  std::vector<Node> nodes_{1};
  std::multimap<BurstNodeId, BurstNodeId> returns_;
  std::vector<BurstNodeId> ends_;
};

} // namespace nibproof::prover
