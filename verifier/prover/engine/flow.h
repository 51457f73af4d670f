// The order in which the prover visits instructions: within a subroutine, each comes after all that lead
// to it, and a loop is finished before what follows it. Paths then meet where the code rejoins, and a loop
// runs one turn at a time. The order decides only precision and speed, never what is proved.
#pragma once

#include "verifier/spec/problem.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include <map>

namespace nibproof::prover {

/// One subroutine's instructions in a weak topological order (Bourdoncle's).
struct FlowGraph {
  static constexpr uint32_t kNoLoop = ~0U;

  struct Edge {
    uint16_t address = 0;
    uint32_t node = 0;    ///< For an edge that closes a loop, that loop's latch.
    bool crosses = false; ///< Enters or leaves a loop.
  };
  struct Node {
    uint16_t address = 0;
    bool latch = false; ///< Not an instruction: where a loop's paths wait for its next turn.
    bool joins = false; ///< Several edges lead here.
    uint32_t loop = kNoLoop;
    llvm::SmallVector<Edge, 2> edges;
  };
  /// The nodes from `head` to `latch`.
  struct Loop {
    uint32_t head = 0;
    uint32_t latch = 0;
    uint32_t parent = kNoLoop;
    /// It only looks and branches. Such a loop stands by itself even where it shares its head with another,
    /// so that a poll of unknown length does not blur the counted loop round it.
    bool waits = false;
    bool hasExit = false;
    bool contains(uint32_t node) const { return head <= node && node <= latch; }
  };

  std::vector<Node> nodes; ///< The entry is the first.
  std::vector<Loop> loops;
};

/// The edges between instructions: those that the bytes show, and those that the prover met by running.
class Flow {
public:
  /// Gives a byte of code, or nothing where memory is unknown.
  using Reader = llvm::function_ref<std::optional<uint8_t>(uint16_t)>;

  Flow(const AddressMap& map, const spec::CheckSpec& spec) : map_(map), spec_(spec) {}

  const FlowGraph& graph(uint16_t entry, Reader read);
  /// Records a jump that the graphs lack. They stay valid, but without it until refresh().
  void addEdge(uint16_t from, uint16_t to, Reader read);
  /// Drops the graphs if edges were added since they were built, and says so.
  bool refresh();

private:
  void discover(uint16_t entry, Reader read);

  const AddressMap& map_;
  const spec::CheckSpec& spec_;
  llvm::DenseMap<uint32_t, llvm::SmallVector<uint16_t, 2>> successors_;
  std::map<uint16_t, std::vector<uint16_t>> waits_; ///< The instructions of each waiting loop, by its head.
  std::map<uint16_t, FlowGraph> graphs_;
  bool stale_ = false;
};

} // namespace nibproof::prover
