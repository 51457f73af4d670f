#include "verifier/prover/engine/flow.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

using Successors = llvm::DenseMap<uint32_t, llvm::SmallVector<uint16_t, 2>>;

using Waits = std::map<uint16_t, std::vector<uint16_t>>;

/// The instructions of the loop that starts at `head`, if all it does is look and branch.
std::vector<uint16_t> waitingLoop(Cpu cpu, uint16_t head, Flow::Reader read) {
  constexpr size_t kLongest = 6;
  constexpr Op kLooks[] = {Op::LDA, Op::LDX, Op::LDY, Op::BIT, Op::CMP, Op::CPX, Op::CPY, Op::AND, Op::NOP};
  std::vector<uint16_t> members;
  for (uint16_t address = head; members.size() < kLongest && read(address);) {
    const auto next = Instruction::decode(cpu, address, [&](uint16_t at) { return read(at).value_or(0); });
    const bool branches = next.opcode.mode == Mode::Relative;
    if ((!branches && !llvm::is_contained(kLooks, next.opcode.op)) || next.opcode.op == Op::BRA)
      break;
    members.push_back(address);
    if (branches && next.operand == head)
      return members;
    address = next.next();
  }
  return {};
}

/// Lays out a graph by taking its strongly connected parts in order, and treating each as a loop
/// whose head is removed and whose rest is laid out the same way.
class Layout {
public:
  Layout(const Successors& successors, const Waits& waits, uint16_t entry)
      : successors_(successors), waits_(waits) {
    std::vector<uint16_t> order;
    llvm::DenseSet<uint32_t> seen{entry};
    for (std::vector<std::pair<uint16_t, unsigned>> stack{{entry, 0}}; !stack.empty();) {
      const uint16_t address = stack.back().first;
      const auto& targets = successors.find(address)->second;
      if (stack.back().second == targets.size()) {
        order.push_back(address);
        stack.pop_back();
        continue;
      }
      const uint16_t target = targets[stack.back().second++];
      predecessors_[target].push_back(address);
      if (seen.insert(target).second)
        stack.emplace_back(target, 0);
    }
    std::reverse(order.begin(), order.end());
    for (uint16_t address : order)
      rank_.try_emplace(address, rank_.size());
    place(order, FlowGraph::kNoLoop, 0);
    connect();
  }

  FlowGraph graph;

private:
  /// Deeper loops are not split further; their inner cycles run unmerged until the budget ends.
  static constexpr unsigned kDeepest = 64;

  /// `members` are in reverse postorder, so walking back from each finds its component (Kosaraju).
  void place(llvm::ArrayRef<uint16_t> members, uint32_t loop, unsigned depth) {
    llvm::DenseSet<uint32_t> waiting(members.begin(), members.end());
    for (uint16_t first : members) {
      if (!waiting.erase(first))
        continue;
      std::vector<uint16_t> part{first};
      for (size_t i = 0; i < part.size() && depth < kDeepest; ++i)
        for (uint16_t before : predecessors_[part[i]])
          if (waiting.erase(before))
            part.push_back(before);
      if (part.size() == 1 && !llvm::is_contained(predecessors_[first], first)) {
        add(first, loop);
        continue;
      }
      llvm::sort(part, [&](uint16_t a, uint16_t b) { return rank_[a] < rank_[b]; });
      placeLoop(part, loop, depth);
    }
  }

  void placeLoop(std::vector<uint16_t> part, uint32_t parent, unsigned depth) {
    const uint16_t head = part.front();
    const uint32_t loop = graph.loops.size();
    graph.loops.push_back({.head = static_cast<uint32_t>(graph.nodes.size()), .parent = parent});
    const auto wait = waits_.find(head);
    const bool waits =
        wait != waits_.end() && llvm::all_of(llvm::drop_begin(wait->second), [&](uint16_t member) {
          return predecessors_[member].size() == 1 && llvm::is_contained(part, member);
        });
    if (waits && part.size() > wait->second.size()) {
      placeLoop(wait->second, loop, depth);
      llvm::erase_if(part, [&](uint16_t member) { return llvm::is_contained(wait->second, member); });
    } else {
      graph.loops[loop].waits = waits;
      add(head, loop);
      part.erase(part.begin());
    }
    place(part, loop, depth + 1);
    graph.loops[loop].latch = graph.nodes.size();
    graph.nodes.push_back({.address = head, .latch = true, .joins = true, .loop = loop});
  }

  void add(uint16_t address, uint32_t loop) {
    index_[address] = graph.nodes.size();
    graph.nodes.push_back({.address = address, .joins = predecessors_[address].size() > 1, .loop = loop});
  }

  void connect() {
    for (uint32_t from = 0; from < graph.nodes.size(); ++from) {
      FlowGraph::Node& node = graph.nodes[from];
      if (node.latch)
        continue;
      for (uint16_t target : successors_.find(node.address)->second) {
        uint32_t to = index_[target];
        for (uint32_t loop = graph.nodes[to].loop; loop != FlowGraph::kNoLoop && graph.loops[loop].head == to;
             loop = graph.loops[loop].parent)
          if (graph.loops[loop].contains(from))
            to = graph.loops[loop].latch;
        for (uint32_t loop = node.loop; loop != FlowGraph::kNoLoop && !graph.loops[loop].contains(to);
             loop = graph.loops[loop].parent)
          graph.loops[loop].hasExit = true;
        node.edges.push_back({target, to, graph.nodes[to].loop != node.loop});
      }
    }
  }

  const Successors& successors_;
  const Waits& waits_;
  Successors predecessors_;
  llvm::DenseMap<uint32_t, uint32_t> rank_;
  llvm::DenseMap<uint32_t, uint32_t> index_;
};

} // namespace

void Flow::discover(uint16_t entry, Reader read) {
  for (std::vector<uint16_t> pending{entry}; !pending.empty();) {
    const uint16_t address = pending.back();
    pending.pop_back();
    const auto [place, isNew] = successors_.try_emplace(address);
    if (!isNew || !read(address))
      continue;
    place->second = spec::successorsOf(
        Instruction::decode(map_.cpu(), address, [&](uint16_t at) { return read(at).value_or(0); }), map_,
        spec_);
    if (std::vector<uint16_t> members = waitingLoop(map_.cpu(), address, read); !members.empty())
      waits_[address] = std::move(members);
    pending.insert(pending.end(), place->second.begin(), place->second.end());
  }
}

const FlowGraph& Flow::graph(uint16_t entry, Reader read) {
  if (const auto found = graphs_.find(entry); found != graphs_.end())
    return found->second;
  discover(entry, read);
  return graphs_[entry] = Layout(successors_, waits_, entry).graph;
}

void Flow::addEdge(uint16_t from, uint16_t to, Reader read) {
  stale_ = true;
  discover(to, read);
  if (!llvm::is_contained(successors_[from], to))
    successors_[from].push_back(to);
}

bool Flow::refresh() {
  if (stale_)
    graphs_.clear();
  return std::exchange(stale_, false);
}

} // namespace nibproof::prover
