// The laws of join, leq and widen, and the policy of merge, judged by listing the machines of each state.
#include "tests/domain/small_world.h"
#include "tests/support/catch.h"
#include "verifier/prover/engine/merge.h"

#include <stdexcept>

namespace nibproof::test {
namespace {

using namespace prover;
using enum SmallWorld::Part;

constexpr uint64_t kSeeds = 300;
constexpr ByteSet kLow = ByteSet::range(0, 1);
constexpr ByteSet kHigh = ByteSet::range(2, 3);

State joined(SmallWorld& world, const State& a, const State& b, Loss allowed = Loss::Any) {
  std::optional<State> both = join(world.domain, a, b, allowed);
  if (!both)
    throw std::runtime_error("the join was refused");
  return std::move(*both);
}

/// Two arms of one branch, or two states with nothing in common but the entry.
std::array<State, 2> anyTwo(SmallWorld& world) {
  if (world.dice.below(2) == 0)
    return world.arms(true);
  return {world.wander(world.entry), world.wander(world.entry)};
}

/// Two states in which `part` follows A's entry value, each in its own way.
std::array<State, 2> steppedBothWays(SmallWorld& world, SmallWorld::Part part) {
  std::array<State, 2> both{world.entry, world.entry};
  SmallWorld::set(both[0], part,
                  world.through(both[0], both[0][Reg::A], [](uint8_t x) { return (x + 1) % 4; }));
  SmallWorld::set(both[1], part,
                  world.through(both[1], both[1][Reg::A], [](uint8_t x) { return (x + 3) % 4; }));
  return both;
}

TEST_CASE("the listing of machines sees narrowings, constants and ties") {
  SmallWorld world;
  CHECK(world.machines(world.entry).members.count() == 3 * 4 * 4 * 4 * 4 * 4);
  State state = world.where(world.input(A), kLow);
  SmallWorld::set(state, Cell, state[Reg::A]);
  SmallWorld::set(state, X, Value::of(1));
  CHECK(world.machines(state).members.count() == 3 * 2 * 4 * 4);
  CHECK(world.machines(world.entry).covers(world.machines(state)));
  CHECK(!world.machines(state).covers(world.machines(world.entry)));
}

TEST_CASE("join is an upper bound, commutative and idempotent") {
  for (uint64_t seed = 0; seed < kSeeds; ++seed) {
    CAPTURE(seed);
    SmallWorld world(seed);
    const auto [a, b] = anyTwo(world);
    const Machines both = world.machines(joined(world, a, b));
    REQUIRE(both.covers(world.machines(a) | world.machines(b)));
    REQUIRE(both == world.machines(joined(world, b, a)));
    REQUIRE(world.machines(joined(world, a, a, Loss::None)) == world.machines(a));
  }
}

// Which ties survive may depend on the grouping.
TEST_CASE("however three states are joined, all are covered and no byte gains a value") {
  for (uint64_t seed = 0; seed < kSeeds; ++seed) {
    CAPTURE(seed);
    SmallWorld world(seed);
    const auto [a, b] = anyTwo(world);
    const State c = world.wander(world.entry);
    const Machines all = world.machines(a) | world.machines(b) | world.machines(c);
    for (const State& three :
         {joined(world, joined(world, a, b), c), joined(world, a, joined(world, b, c))}) {
      REQUIRE(world.machines(three).covers(all));
      for (SmallWorld::Part part : SmallWorld::kParts)
        REQUIRE((world.possible(three, part) ==
                 (world.possible(a, part) | world.possible(b, part) | world.possible(c, part))));
    }
  }
}

TEST_CASE("a join that may lose nothing of a branch's two arms is exact, or refused") {
  std::map<Loss, unsigned> granted;
  for (uint64_t seed = 0; seed < 2 * kSeeds; ++seed) {
    CAPTURE(seed);
    SmallWorld world(seed);
    const auto [a, b] = world.arms(false);
    for (Loss allowed : {Loss::OnlyTheSlot, Loss::None})
      if (const std::optional<State> both = join(world.domain, a, b, allowed)) {
        ++granted[allowed];
        REQUIRE(world.machines(*both) == (world.machines(a) | world.machines(b)));
        REQUIRE((allowed == Loss::None || !sameSlots(world.domain, a, b)));
      }
  }
  CHECK(granted[Loss::OnlyTheSlot] > 5);
  CHECK(granted[Loss::None] > 50);
}

// A narrowing that only one side has is dropped without counting as a loss. That costs precision, not
// soundness.
TEST_CASE("a join that may lose nothing keeps what only one arm has learnt") {
  SmallWorld world;
  State a = world.where(world.input(A), kLow);
  world.domain.narrow(a, world.input(Y), kLow);
  const State b = world.where(world.input(A), kHigh);
  const std::optional<State> both = join(world.domain, a, b, Loss::None);
  CHECK((!both || world.machines(*both) == (world.machines(a) | world.machines(b))));
}

TEST_CASE("bytes that change together stay tied through a join") {
  SmallWorld world;
  std::array<State, 2> sides{world.entry, world.entry};
  for (uint8_t side = 0; side < 2; ++side) {
    SmallWorld::set(sides[side], X, Value::of(side));
    SmallWorld::set(sides[side], Cell, Value::of(3 - side));
  }
  CHECK(world.machines(joined(world, sides[0], sides[1])) ==
        (world.machines(sides[0]) | world.machines(sides[1])));
}

TEST_CASE("ButNoTie spares a cell's tie, and not a register's") {
  SmallWorld world;
  const auto [cellUp, cellDown] = steppedBothWays(world, Cell);
  CHECK(!join(world.domain, cellUp, cellDown, Loss::ButNoTie).has_value());
  const auto [up, down] = steppedBothWays(world, Y);
  CHECK(join(world.domain, up, down, Loss::ButNoTie).has_value());
}

TEST_CASE("leq is reflexive, and holds only where every machine is covered") {
  unsigned held = 0;
  unsigned uncovered = 0;
  for (uint64_t seed = 0; seed < kSeeds; ++seed) {
    CAPTURE(seed);
    SmallWorld world(seed);
    const State first = world.wander(world.entry);
    Invariant invariant{first};
    for (unsigned turn = 0; turn < 3; ++turn) {
      REQUIRE(leq(world.domain, invariant.state, invariant));
      const Machines bound = world.machines(invariant.state);
      for (const State& state :
           {world.wander(first), world.wander(invariant.state), world.wander(world.entry)}) {
        const bool covered = bound.covers(world.machines(state));
        const bool within = leq(world.domain, state, invariant);
        REQUIRE((covered || !within));
        held += within;
        uncovered += !covered;
      }
      widen(world.domain, invariant, world.wander(first), false);
    }
  }
  CHECK(held > kSeeds);
  CHECK(uncovered > kSeeds);
}

TEST_CASE("widen covers the old invariant and the new state, and leq sees it") {
  for (uint64_t seed = 0; seed < kSeeds; ++seed) {
    CAPTURE(seed);
    SmallWorld world(seed);
    Invariant invariant{world.wander(world.entry)};
    for (unsigned turn = 0; turn < 4; ++turn) {
      const State old = invariant.state;
      const State next = world.wander(world.dice.below(2) == 0 ? old : world.entry);
      widen(world.domain, invariant, next, seed % 2 == 0);
      REQUIRE(world.machines(invariant.state).covers(world.machines(old) | world.machines(next)));
      REQUIRE(leq(world.domain, next, invariant));
      REQUIRE(leq(world.domain, old, invariant));
    }
  }
}

/// One line of a loop's body: to = (from + step) % modulus.
struct Assignment {
  SmallWorld::Part to;
  SmallWorld::Part from;
  unsigned step = 1;
  unsigned modulus = 256;

  uint8_t operator()(uint8_t x) const { return (x + step) % modulus; }
};

struct Closure {
  State state;
  unsigned turns = 0;
};

/// Widens from all zeros until the loop adds nothing, or for 1,000 turns.
Closure closeLoop(SmallWorld& world, const std::vector<Assignment>& body, bool gently) {
  Invariant invariant{world.entry};
  for (SmallWorld::Part part : SmallWorld::kParts)
    SmallWorld::set(invariant.state, part, Value::of(0));
  unsigned turns = 0;
  for (; turns < 1000; ++turns) {
    State next = invariant.state;
    for (const Assignment& line : body)
      SmallWorld::set(next, line.to, world.through(next, world.get(next, line.from), line));
    if (leq(world.domain, next, invariant))
      break;
    widen(world.domain, invariant, next, gently);
  }
  return {invariant.state, turns};
}

TEST_CASE("widening soon ends, in a state that covers every turn of the loop") {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    SmallWorld world(seed);
    const auto anyPart = [&] { return SmallWorld::kParts[world.dice.below(std::size(SmallWorld::kParts))]; };
    std::vector<Assignment> body(6);
    for (Assignment& line : body)
      line = {anyPart(), anyPart(), world.dice.below(9), world.dice.below(4) == 0 ? 35U : 256U};
    const Closure closure = closeLoop(world, body, false);
    REQUIRE(closure.turns <= 20);

    std::array<uint8_t, std::size(SmallWorld::kParts)> bytes{};
    unsigned escapes = 0;
    for (unsigned turn = 0; turn < 300; ++turn) {
      for (SmallWorld::Part part : SmallWorld::kParts)
        escapes += !world.possible(closure.state, part).contains(bytes[part]);
      for (const Assignment& line : body)
        bytes[line.to] = line(bytes[line.from]);
    }
    REQUIRE(escapes == 0);
  }
}

TEST_CASE("a counter keeps its low bits and a small bound, and gently its exact set") {
  SmallWorld world(0, {.coarse = false});
  const auto counted = [&](unsigned step, unsigned modulus, bool gently) {
    return world.possible(closeLoop(world, {{Cell, Cell, step, modulus}}, gently).state, Cell);
  };
  CHECK((counted(1, 256, false) == ByteSet::all()));
  CHECK((counted(4, 256, false) == ByteSet::range(0, 255, 4)));
  CHECK((counted(1, 35, false) == ByteSet::range(0, 63)));
  CHECK((counted(1, 35, true) == ByteSet::range(0, 34)));
}

TEST_CASE("merge covers both paths, or changes nothing") {
  unsigned refused = 0;
  for (uint64_t seed = 0; seed < kSeeds; ++seed) {
    CAPTURE(seed);
    SmallWorld world(seed, {.keepApart = seed % 2 == 0});
    const auto [a, b] = anyTwo(world);
    State into = a;
    if (merge(world.domain, into, b, 1 + seed % 3)) {
      REQUIRE(world.machines(into).covers(world.machines(a) | world.machines(b)));
    } else {
      ++refused;
      REQUIRE((into.registers == a.registers && into.memory == a.memory && into.path == a.path));
    }
  }
  CHECK((refused > kSeeds / 10 && refused < kSeeds * 9 / 10));
}

bool merges(SmallWorld& world, std::array<State, 2> paths, size_t alike) {
  return merge(world.domain, paths[0], paths[1], alike);
}

std::array<State, 2> differingIn(const SmallWorld& world, Reg reg, uint8_t left, uint8_t right) {
  std::array<State, 2> both{world.entry, world.entry};
  both[0][reg] = Value::of(left);
  both[1][reg] = Value::of(right);
  return both;
}

TEST_CASE("paths are not merged at an instruction that would part them again") {
  constexpr uint8_t kBcc = 0x90, kBcs = 0xB0, kRts = 0x60, kBne = 0xD0, kBeq = 0xF0, kBpl = 0x10, kBmi = 0x30;
  const std::pair<uint8_t, Reg> rows[] = {{kBcc, Reg::C}, {kBcs, Reg::C}, {kRts, Reg::C}, {kBne, Reg::Z},
                                          {kBeq, Reg::Z}, {kBpl, Reg::N}, {kBmi, Reg::N}};
  for (const auto& [opcode, tested] : rows) {
    INFO("opcode " << unsigned{opcode});
    SmallWorld world(0, {}, opcode);
    for (Reg reg : {Reg::C, Reg::Z, Reg::N})
      CHECK(merges(world, differingIn(world, reg, 0x00, 0xFF), 1) == (reg != tested));
    CHECK(merges(world, differingIn(world, tested, 0x81, 0xFF), 1));
  }
}

TEST_CASE("at the exact precision, no crowd makes merge blur the interrupt mask or the slot") {
  SmallWorld world(0, {.coarse = false});
  CHECK(!merges(world, differingIn(world, Reg::I, 0, flag::kI), 1000));
  CHECK(merges(world, differingIn(world, Reg::I, flag::kI, 0xFF), 1));

  const VarId slot = world.domain.inputs.slot();
  std::array<State, 2> paths{world.where(slot, ByteSet::of(1)), world.where(slot, kHigh)};
  CHECK(merges(world, paths, 1));
  SmallWorld::set(paths[0], Y, Value::of(0));
  CHECK(!merges(world, paths, 1000));
}

TEST_CASE("the more paths wait, the more merge gives up") {
  SmallWorld usual;
  CHECK(!merges(usual, steppedBothWays(usual, Cell), 1));
  CHECK(merges(usual, steppedBothWays(usual, Cell), 2));
  SmallWorld careful(0, {.keepApart = true});
  CHECK(!merges(careful, steppedBothWays(careful, Y), 2));
  CHECK(merges(careful, steppedBothWays(careful, Y), 1000));
}

} // namespace
} // namespace nibproof::test
