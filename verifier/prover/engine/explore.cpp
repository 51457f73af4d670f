#include "verifier/prover/engine/explore.h"

#include "verifier/prover/engine/loops.h"
#include "verifier/prover/engine/merge.h"
#include "verifier/prover/exec/step.h"

#include <memory>

namespace nibproof::prover {
namespace {

constexpr size_t kMergeRatio = 8;
constexpr size_t kDeepestCall = 128;
/// Once a path has derailed there will be no proof at this precision, and other faults are sought only
/// briefly.
constexpr uint64_t kWorkAfterFault = 500'000;
/// A waiting state takes about as much memory as this many steps of the budget allow.
constexpr uint64_t kWorkPerWaitingState = 200;

/// As a node: the caller.
constexpr uint32_t kOutside = ~0U;

/// A subroutine, as reached by one chain of calls.
struct Frame {
  Frame* caller = nullptr;
  const FlowGraph* graph = nullptr;
  uint32_t callNode = 0;
  uint16_t callAt = 0;
  uint8_t stack = 0;           ///< S before the call.
  std::vector<uint64_t> chain; ///< The calls that lead here, as parts of a Position's sort key.
  std::vector<LoopRunner> loops;
  std::map<uint64_t, std::unique_ptr<Frame>> callees;
  bool inWatched = false;
  std::vector<uint16_t> calls; ///< `callAt`, and that of each frame around it.
};

struct Position {
  Frame* frame = nullptr;
  uint32_t node = 0;

  /// A call's whole subroutine sorts between the JSR and the next instruction.
  static uint64_t key(uint32_t node) { return uint64_t{node} << 32; }
  bool operator<(const Position& other) const {
    if (frame == other.frame)
      return node < other.node;
    const auto part = [](const Position& position, size_t depth) {
      return depth < position.frame->chain.size() ? position.frame->chain[depth] : key(position.node);
    };
    size_t depth = 0;
    while (part(*this, depth) == part(other, depth))
      ++depth;
    return part(*this, depth) < part(other, depth);
  }
  const FlowGraph::Node& get() const { return frame->graph->nodes[node]; }
};

struct Task {
  State state;
  Position position;
  std::optional<bool> crosses;
};

struct Waiting {
  State state;
  size_t paths = 1; ///< How many states have merged to make it.
};

class Explorer {
public:
  Explorer(World& world, Flow& flow, uint64_t budget) : world_(world), flow_(flow), budget_(budget) {}

  void run() {
    State entry = world_.domain.inputs.entryState();
    world_.onEntry = entry.registers;
    open(root_, entry);
    for (State& state : eachCase(std::move(entry)))
      ready_.push_back({std::move(state), {&root_, 0}});
    while (!world_.record.wanted && !world_.record.wantedCase && (!ready_.empty() || !waiting_.empty())) {
      if (ready_.empty()) {
        release();
        continue;
      }
      Task task = std::move(ready_.back());
      ready_.pop_back();
      follow(task);
      const std::optional<uint64_t> derailed = world_.suspicions.firstDerailment();
      if (world_.record.outOfBudget && !turns_.empty())
        world_.record.costliestLoop =
            std::max_element(turns_.begin(), turns_.end(), llvm::less_second())->first;
      if (world_.record.outOfBudget || (derailed && !world_.domain.precision.coarse &&
                                        world_.domain.effort.steps() > 2 * *derailed + kWorkAfterFault))
        return;
    }
  }

private:
  std::vector<State> eachCase(State entry) {
    Domain& domain = world_.domain;
    std::vector<State> states = {std::move(entry)};
    for (const InputCase& split : domain.precision.cases)
      for (const State& whole : std::exchange(states, {})) {
        const Value input = split.target == Fact::Target::Memory ? domain.inputs.cell(split.address, 0)
                                                                 : whole[static_cast<Reg>(split.target)];
        for (const bool within : {true, false}) {
          const ByteSet part = domain.values.preimage(input, domain.values.domain(whole.path, input.var),
                                                      within ? split.values : ~split.values);
          if (part.empty())
            continue;
          State& state = states.emplace_back(whole);
          state.inputCases = state.inputCases << 1 | (within ? 1 : 0);
          if (!input.isConstant())
            domain.narrow(state, input.var, part);
        }
      }
    return states;
  }

  auto reader(const State& state) {
    return [this, &state](uint16_t address) -> std::optional<uint8_t> {
      if (const Value written = state.memory.get(address); written.isSet() && written.isConstant())
        return written.byte();
      const AddressMap& map = world_.domain.problem.map;
      return map.holds(address) ? std::optional(map.byte(address)) : std::nullopt;
    };
  }

  void open(Frame& frame, const State& state) {
    frame.graph = &flow_.graph(state.pc, reader(state));
    std::vector<uint32_t> way{state.pc};
    for (const Frame* call = &frame; call != nullptr; call = call->caller)
      way.push_back(call->callAt << 8 | call->stack);
    for (const FlowGraph::Loop& loop : frame.graph->loops) {
      way.push_back(frame.graph->nodes[loop.head].address << 1 | (loop.waits ? 1 : 0));
      frame.loops.emplace_back(world_.loops[way], loop.waits);
      way.pop_back();
    }
    world_.domain.effort.spend(price::kFrame);
    world_.domain.effort.spend(price::kItem, frame.chain.size());
    world_.domain.effort.spend(price::kLookup, frame.loops.size());
  }

  /// Takes the states that wait at the earliest place.
  void release() {
    auto first = waiting_.extract(waiting_.begin());
    waitingStates_ -= first.mapped().size();
    const Position position = first.key();
    if (position.get().latch)
      position.frame->loops[position.get().loop].nextTurn(world_.domain.effort.steps());
    std::vector<Waiting>& states = first.mapped();
    if (llvm::any_of(states, [](const Waiting& each) { return each.paths >= kMergeRatio; }))
      for (Waiting& each : std::exchange(states, {}))
        gather(states, std::move(each), true);
    for (auto& [state, paths] : states) {
      arrive(state, position);
      if (Position next = position; !position.get().latch || turn(state, next))
        ready_.push_back({std::move(state), next});
    }
  }

  /// Runs one state until it ends, forks, or must wait for others to catch up.
  void follow(Task& task) {
    State& state = task.state;
    Position& position = task.position;
    for (std::optional<Fork> fork;; task.crosses.reset()) {
      if (world_.domain.effort.steps() > budget_ || world_.domain.values.variableCount() > kMostVariables ||
          (waitingStates_ + ready_.size()) * kWorkPerWaitingState > budget_) {
        world_.record.outOfBudget = true;
        return;
      }
      world_.context.caller = position.frame->callAt;
      world_.context.calls = position.frame->calls;
      world_.inWatched = position.frame->inWatched;
      const Stepped outcome = step(world_, state, task.crosses, fork);
      if (outcome == Stepped::Forked)
        split(task, *fork);
      if (outcome == Stepped::Forked || outcome == Stepped::Ended || !move(state, position, outcome))
        return;
      const FlowGraph::Node& node = position.get();
      if (!node.joins && outcome == Stepped::Next)
        continue;
      dropStale(state, position);
      if (!ready_.empty() || (!waiting_.empty() && !(position < waiting_.begin()->first))) {
        wait(std::move(state), position);
        return;
      }
      arrive(state, position);
      if (node.latch) {
        position.frame->loops[node.loop].nextTurn(world_.domain.effort.steps());
        if (!turn(state, position))
          return;
      }
    }
  }

  void arrive(State& state, const Position& position) {
    const FlowGraph& graph = *position.frame->graph;
    llvm::SmallVector<uint32_t, 2> loops;
    for (uint32_t loop = position.get().loop;
         loop != FlowGraph::kNoLoop && graph.loops[loop].head == position.node;
         loop = graph.loops[loop].parent)
      loops.push_back(loop);
    for (uint32_t loop : llvm::reverse(loops))
      position.frame->loops[loop].arrive(world_, state);
  }

  /// Forgets what would only keep this path apart from others.
  static void dropStale(State& state, const Position& position) {
    if (state.watch.writer() == nullptr)
      state[Reg::Stored] = Value::of(0);
    if (!state.watch.watchesRead())
      state[Reg::Read] = Value::of(0);
    if (position.frame->chain.size() < state.encoder.depth)
      state.encoder = {};
  }

  void split(const Task& task, const Fork& fork) {
    for (size_t part = 0; part < fork.parts.size(); ++part) {
      Task piece = task;
      if (fork.kind == Fork::Kind::Crossing)
        piece.crosses = part == 1;
      if (takePart(world_, piece.state, fork, part))
        ready_.push_back(std::move(piece));
    }
  }

  /// Finds the position of the instruction that the state has just reached.
  bool move(const State& state, Position& position, Stepped outcome) {
    if (outcome == Stepped::Called || (outcome == Stepped::Jumped && !position.frame->inWatched &&
                                       world_.domain.problem.watched.contains(state.pc)))
      return call(state, position);
    // A subroutine is over once its return address has left the stack, by RTS or by two pulls and a JMP.
    if (outcome != Stepped::Next)
      while (position.frame->caller != nullptr && static_cast<int8_t>(state.s - position.frame->stack) >= 0)
        position = {position.frame->caller, position.frame->callNode};

    const FlowGraph::Node& from = position.get();
    for (const FlowGraph::Edge& edge : from.edges)
      if (edge.address == state.pc) {
        if (edge.crosses)
          cross(*position.frame, position.node, edge.node);
        position.node = edge.node;
        return true;
      }
    flow_.addEdge(from.address, state.pc, reader(state));
    return false;
  }

  bool call(const State& state, Position& position) {
    Frame& caller = *position.frame;
    if (caller.chain.size() == kDeepestCall) {
      world_.giveUp(state, "calls nest so deeply that the stack overflows");
      return false;
    }
    const uint8_t stack = state.s + 2;
    const uint64_t key = Position::key(position.node) | 1U << 24 | stack << 16 | state.pc;
    std::unique_ptr<Frame>& callee = caller.callees[key];
    if (!callee) {
      callee = std::make_unique<Frame>(
          Frame{&caller, nullptr, position.node, position.get().address, stack, caller.chain});
      callee->chain.push_back(key);
      callee->calls = caller.calls;
      callee->calls.push_back(callee->callAt);
      callee->inWatched = caller.inWatched || world_.domain.problem.watched.contains(state.pc);
      open(*callee, state);
    }
    if (callee->inWatched && !caller.inWatched && world_.context.family == rules::Family::Writes) {
      world_.domain.effort.spend(price::kFork);
      world_.record.calls[state.pc].push_back(state);
    }
    position = {callee.get(), 0};
    cross(*callee, kOutside, 0);
    return true;
  }

  void cross(Frame& frame, uint32_t from, uint32_t to) const {
    const FlowGraph& graph = *frame.graph;
    const auto outward = [&](uint32_t start, uint32_t other, auto&& action) {
      for (uint32_t loop = graph.nodes[start].loop;
           loop != FlowGraph::kNoLoop && !graph.loops[loop].contains(other); loop = graph.loops[loop].parent)
        action(frame.loops[loop]);
    };
    if (from != kOutside)
      outward(from, to, [](LoopRunner& loop) { loop.leave(); });
    outward(to, from, [&](LoopRunner& loop) { loop.enter(world_.domain.effort.steps()); });
  }

  void wait(State state, const Position& position) {
    std::vector<Waiting>& others = waiting_[position];
    waitingStates_ -= others.size();
    gather(others, {std::move(state)}, false);
    waitingStates_ += others.size();
  }

  /// Merges a state with one of the others, or adds it to them. The many exits of a loop that fills a buffer
  /// each differ little from the last and much from the first, so until `finally` like sizes merge with like.
  void gather(std::vector<Waiting>& others, Waiting next, bool finally) {
    world_.domain.effort.spend(price::kLookup);
    world_.domain.effort.spend(price::kComparison, others.size());
    const size_t alike =
        llvm::count_if(others, [&](const Waiting& other) { return other.state.alike(next.state); });
    for (size_t i = others.size(); i-- > 0;) {
      Waiting& other = others[i];
      const bool outweighs =
          !finally && !world_.domain.precision.keepApart && other.paths >= kMergeRatio * next.paths;
      if (outweighs || !other.state.alike(next.state) ||
          !merge(world_.domain, other.state, next.state, alike))
        continue;
      other.paths += next.paths;
      if (finally || other.paths % kMergeRatio != 0)
        return;
      next = std::move(other);
      others.erase(others.begin() + i);
    }
    others.push_back(std::move(next));
  }

  /// Moves a state from a loop's latch to its head. Gives false if earlier turns already cover it.
  bool turn(State& state, Position& position) {
    const uint32_t loop = position.get().loop;
    const FlowGraph::Loop& shape = position.frame->graph->loops[loop];
    cross(*position.frame, position.node, shape.head);
    position.node = shape.head;
    ++turns_[state.pc];
    return position.frame->loops[loop].goRound(world_, state, shape, position.frame->chain.size());
  }

  World& world_;
  Flow& flow_;
  uint64_t budget_;
  Frame root_;
  std::vector<Task> ready_; ///< These run before any that wait.
  std::map<Position, std::vector<Waiting>> waiting_;
  size_t waitingStates_ = 0;
  std::map<uint16_t, uint64_t> turns_; ///< By loop head.
};

} // namespace

void explore(World& world, Flow& flow, uint64_t budget) {
  Explorer(world, flow, budget).run();
  world.context.calls = {};
}

} // namespace nibproof::prover
