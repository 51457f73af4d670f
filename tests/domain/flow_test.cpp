// The order in which the prover visits instructions.
#include "asm/dialect/assemble.h"
#include "tests/domain/dice.h"
#include "tests/support/catch.h"
#include "verifier/prover/engine/flow.h"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace nibproof::test {
namespace {

using prover::Flow;
using prover::FlowGraph;

constexpr uint16_t kFlowOrigin = 0x800;

/// The code comes through the reader, so the program that a Flow is made for can be empty.
Flow newFlow() {
  static const Program kNothing;
  static const AddressMap kMap(kNothing, Cpu::Nmos6502);
  static const spec::CheckSpec kSpec;
  return {kMap, kSpec};
}

/// A routine in which each instruction has a label.
struct Routine {
  explicit Routine(const std::string& source) {
    Assembly assembly = assembler::assembleText(" ORG $800\n" + source, {.dialect = Dialect::Merlin});
    REQUIRE(assembly.ok());
    program = std::move(assembly.program);
  }

  std::optional<uint8_t> operator()(uint16_t address) const { return program.byteAt(address); }
  const FlowGraph& graph() { return flow.graph(kFlowOrigin, *this); }
  void addEdge(const char* from, const char* to) {
    flow.addEdge(program.findSymbol(from)->value, program.findSymbol(to)->value, *this);
  }

  std::string label(uint16_t address) const {
    const auto symbol = llvm::find_if(program.symbols, [&](const Symbol& s) { return s.value == address; });
    return symbol != program.symbols.end() ? symbol->name : "?";
  }

  /// The labels in the graph's order, with (a loop) or [a waiting loop] in brackets.
  std::string order() {
    const FlowGraph& layout = graph();
    std::string text;
    for (uint32_t index = 0; index < layout.nodes.size(); ++index) {
      for (const FlowGraph::Loop& loop : layout.loops)
        if (loop.head == index)
          text += loop.waits ? "[" : "(";
      const FlowGraph::Node& node = layout.nodes[index];
      text += !node.latch ? label(node.address) : layout.loops[node.loop].waits ? "]" : ")";
    }
    return text;
  }

  Program program;
  Flow flow = newFlow();
};

std::string orderOf(const std::string& source) { return Routine(source).order(); }

TEST_CASE("the order follows the control flow, not the addresses") {
  CHECK(orderOf("a JMP c\nb RTS\nc JMP b\nd RTS") == "acb");
  CHECK(orderOf("a BNE d\nb NOP\nc RTS\nd JMP b") == "adbc");
  CHECK(orderOf("a JSR c\nb RTS\nc RTS") == "ab");
  CHECK(orderOf("a JMP $2000") == "a?");
}

TEST_CASE("loops nest, and each is finished before what follows it") {
  CHECK(orderOf("a DEX\nb BEQ d\nc JMP e\nd RTS\ne JMP a") == "(abce)d");
  CHECK(orderOf("a LDX #2\nb DEX\nc BNE b\nd DEY\ne BNE a\nf RTS") == "(a(bc)de)f");
  CHECK(orderOf("a DEX\nb BNE a\nc DEY\nd BNE c\ne RTS") == "(ab)(cd)e");
  CHECK(orderOf("a DEX\nb BNE a\nc DEY\nd BNE a\ne RTS") == "(abcd)e");
  CHECK(orderOf("a JMP a") == "(a)");
}

TEST_CASE("a loop that only looks and branches stands by itself") {
  CHECK(orderOf("a LDA $C0EC\nb BPL a\nc RTS") == "[ab]c");
  CHECK(orderOf("a LDA $C0EC\nb BPL a\nc DEY\nd BNE a\ne RTS") == "([ab]cd)e");
  CHECK(orderOf("a LDA $C0EC\nb STA $10\nc BPL a\nd RTS") == "(abc)d");
}

TEST_CASE("an added edge shows only after a refresh") {
  Routine routine("a DEX\nb JMP ($10)\nc BNE a\nd RTS");
  CHECK(routine.order() == "ab");
  CHECK(!routine.flow.refresh());
  const FlowGraph* before = &routine.graph();
  routine.addEdge("b", "c");
  routine.addEdge("b", "c");
  CHECK(&routine.graph() == before);
  CHECK(routine.order() == "ab");
  CHECK(routine.flow.refresh());
  CHECK(routine.order() == "(abc)d");
  CHECK(routine.graph().nodes[1].edges.size() == 1);
  CHECK(!routine.flow.refresh());
}

/// Random code in which every instruction takes two bytes, and the edges that it was made with.
struct Tangle {
  explicit Tangle(uint64_t seed) {
    constexpr uint8_t kBne = 0xD0, kLda = 0xA5, kInc = 0xE6, kRts = 0x60;
    constexpr uint8_t kOpcodes[] = {kBne, kBne, kBne, kBne, kLda, kLda, kLda, kInc, kInc, kRts};
    Dice dice{seed};
    const unsigned length = 2 + dice.below(20);
    for (unsigned i = 0; i < length; ++i) {
      const uint8_t opcode = i + 1 == length ? kRts : kOpcodes[dice.below(std::size(kOpcodes))];
      const uint16_t address = kFlowOrigin + 2 * i;
      const uint16_t target = kFlowOrigin + 2 * dice.below(length);
      bytes.push_back(opcode);
      bytes.push_back(target - address - 2);
      std::set<uint16_t>& next = edges[address];
      if (opcode != kRts)
        next.insert(address + 2);
      if (opcode == kBne)
        next.insert(target);
    }
  }

  std::optional<uint8_t> operator()(uint16_t address) const {
    const size_t offset = address - kFlowOrigin;
    return offset < bytes.size() ? std::optional(bytes[offset]) : std::nullopt;
  }

  std::vector<uint8_t> bytes;
  std::map<uint16_t, std::set<uint16_t>> edges;
};

void checkEdges(const Tangle& code, const FlowGraph& graph) {
  std::multiset<uint16_t> placed;
  std::map<uint16_t, unsigned> arrivals;
  for (uint32_t from = 0; from < graph.nodes.size(); ++from) {
    const FlowGraph::Node& node = graph.nodes[from];
    if (node.latch)
      continue;
    placed.insert(node.address);
    std::set<uint16_t> targets;
    for (const FlowGraph::Edge& edge : node.edges) {
      const FlowGraph::Node& to = graph.nodes.at(edge.node);
      targets.insert(edge.address);
      ++arrivals[edge.address];
      REQUIRE(edge.node > from);
      REQUIRE(to.address == edge.address);
      REQUIRE(edge.crosses == (to.loop != node.loop));
      REQUIRE((!to.latch || graph.loops.at(to.loop).contains(from)));
    }
    REQUIRE(targets == code.edges.at(node.address));
  }
  arrivals.try_emplace(kFlowOrigin);
  const auto reached = llvm::make_first_range(arrivals);
  REQUIRE(placed == std::multiset<uint16_t>(reached.begin(), reached.end()));
  for (const FlowGraph::Node& node : graph.nodes)
    REQUIRE(node.joins == (node.latch || arrivals[node.address] > 1));
}

/// A node's loop and that loop's parents are all the loops that lie round it.
void checkNesting(const FlowGraph& graph) {
  for (uint32_t index = 0; index < graph.nodes.size(); ++index) {
    std::set<uint32_t> chain;
    for (uint32_t loop = graph.nodes[index].loop; loop != FlowGraph::kNoLoop; loop = graph.loops[loop].parent)
      chain.insert(loop);
    std::set<uint32_t> around;
    for (uint32_t loop = 0; loop < graph.loops.size(); ++loop)
      if (graph.loops[loop].contains(index))
        around.insert(loop);
    REQUIRE(chain == around);
  }
}

TEST_CASE("in any code each instruction is placed once, and every edge runs forward") {
  unsigned nested = 0;
  for (uint64_t seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    const Tangle code(seed);
    Flow flow = newFlow();
    const FlowGraph& graph = flow.graph(kFlowOrigin, code);
    REQUIRE(graph.nodes.at(0).address == kFlowOrigin);
    checkEdges(code, graph);
    checkNesting(graph);
    nested += llvm::any_of(graph.loops, [](const auto& loop) { return loop.parent != FlowGraph::kNoLoop; });
  }
  CHECK(nested > 50);
}

} // namespace
} // namespace nibproof::test
