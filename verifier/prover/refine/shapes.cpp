#include "verifier/prover/refine/shapes.h"

#include "support/hex.h"
#include "verifier/model/nibble_codes.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <set>

namespace nibproof::prover {
namespace {

constexpr uint32_t kEndless = UINT32_MAX;

/// From `least` to `most` nibbles, each of them any of `nibbles`.
struct NibbleRun {
  ByteSet nibbles;
  uint32_t least = 1;
  uint32_t most = 1;
  bool operator==(const NibbleRun&) const = default;
};
using Runs = std::vector<NibbleRun>;

/// Stands for every sequence of nibbles that its runs match.
struct Shape {
  rules::Site site;
  Runs runs;
};
using Shapes = std::vector<Shape>;

/// The least set with a short name that holds these.
ByteSet named(const ByteSet& nibbles) {
  if (nibbles.count() == 1 || (nibbles.count() == 2 && !nibbles.subsetOf(kFourAndFourNibbles)))
    return nibbles;
  for (const NibbleCode& code : kNibbleCodes)
    if (nibbles.subsetOf(code.nibbles))
      return code.nibbles;
  return ByteSet::all();
}

void append(Runs& runs, const NibbleRun& run) {
  if (runs.empty() || runs.back().nibbles != run.nibbles)
    return runs.push_back(run);
  NibbleRun& last = runs.back();
  last.least += run.least;
  last.most = last.most == kEndless || run.most == kEndless ? kEndless : last.most + run.most;
}

/// One run for all of them.
NibbleRun blurred(llvm::ArrayRef<NibbleRun> runs) {
  Runs one;
  ByteSet nibbles;
  for (const NibbleRun& run : runs) {
    nibbles = nibbles | run.nibbles;
    append(one, {{}, run.least, run.most});
  }
  return one.empty() ? NibbleRun{{}, 0, 0} : NibbleRun{nibbles, one[0].least, one[0].most};
}

/// Runs that match all that either does. Unless `anyhow`, nothing if the two are not alike.
std::optional<Runs> united(const Runs& left, const Runs& right, bool anyhow) {
  llvm::ArrayRef<NibbleRun> a = left;
  llvm::ArrayRef<NibbleRun> b = right;
  Runs both;
  // Once the lengths agree, what one has more of a nibble belongs to the next run of the other.
  const auto oneLength = [&] {
    const NibbleRun x = blurred(a);
    const NibbleRun y = blurred(b);
    return x.least == x.most && y.least == y.most && x.most == y.most;
  };
  const auto pairUp = [&](const NibbleRun& x, const NibbleRun& y) {
    return x == y || (x.nibbles == y.nibbles && !oneLength());
  };
  const auto hull = [](const NibbleRun& x, const NibbleRun& y) {
    return NibbleRun{named(x.nibbles | y.nibbles), std::min(x.least, y.least), std::max(x.most, y.most)};
  };
  for (; !a.empty() && !b.empty() && pairUp(a[0], b[0]); a = a.drop_front(), b = b.drop_front())
    both.push_back(hull(a[0], b[0]));
  Runs tail;
  for (; !a.empty() && !b.empty() && pairUp(a.back(), b.back()); a = a.drop_back(), b = b.drop_back())
    tail.push_back(hull(a.back(), b.back()));

  if (oneLength()) {
    for (uint32_t doneA = 0, doneB = 0; !a.empty();) {
      const uint32_t count = std::min(a[0].most - doneA, b[0].most - doneB);
      append(both, {named(a[0].nibbles | b[0].nibbles), count, count});
      for (auto [runs, done] : {std::pair{&a, &doneA}, {&b, &doneB}})
        if ((*done += count) == runs->front().most) {
          *runs = runs->drop_front();
          *done = 0;
        }
    }
  } else if (anyhow || (a.empty() && b.size() == 1) || (b.empty() && a.size() == 1)) {
    append(both, hull(blurred(a), blurred(b)));
  } else {
    return std::nullopt;
  }
  for (const NibbleRun& run : llvm::reverse(tail))
    append(both, run);
  return both;
}

void include(Shapes& all, const Shape& shape) {
  constexpr ptrdiff_t kMostForms = 4;
  const bool crowded =
      llvm::count_if(all, [&](const Shape& old) { return old.site == shape.site; }) >= kMostForms;
  for (const bool anyhow : {false, crowded})
    for (Shape& old : llvm::reverse(all))
      if (std::optional<Runs> both =
              old.site == shape.site ? united(old.runs, shape.runs, anyhow) : std::nullopt) {
        old.runs = std::move(*both);
        return;
      }
  all.push_back(shape);
}

void extend(Shapes& shapes, const NibbleRun& run) {
  constexpr size_t kMostRuns = 48;
  for (Shape& shape : shapes) {
    append(shape.runs, run);
    // A long table of constants is cut down to its two ends.
    if (Runs& runs = shape.runs; runs.size() > kMostRuns) {
      const auto middle = runs.begin() + kMostRuns / 2;
      *middle = blurred({&*middle, 2});
      middle->nibbles = named(middle->nibbles);
      runs.erase(middle + 1);
    }
  }
}

class ShapeFinder {
public:
  explicit ShapeFinder(const Domain& domain)
      : domain_(domain), graph_(domain.bursts), shapes_(graph_.nodes().size()), users_(shapes_.size()) {}

  Shapes run() {
    for (BurstNodeId id = 1; id < shapes_.size(); ++id) {
      if (graph_.returns().contains(id) && !walkLoop(id))
        return {};
      for (BurstNodeId before : graph_.nodes()[id].before)
        ++users_[before];
    }
    for (BurstNodeId last : graph_.ends())
      ++users_[last];
    for (BurstNodeId id = 1; id < shapes_.size(); ++id)
      visit(id);
    Shapes all;
    for (BurstNodeId last : graph_.ends())
      for (const Shape& shape : shapes_[last])
        include(all, shape);
    return all;
  }

private:
  /// What may be stored on the way back to a loop's top, and where else those ways come from.
  struct Loop {
    ByteSet nibbles;
    std::set<BurstNodeId> entries;
    std::set<rules::Site> starts;
  };

  bool walkLoop(BurstNodeId top) {
    constexpr size_t kMostWork = 2'000'000;
    Loop& loop = loops_[top];
    std::set<BurstNodeId> seen = {top};
    std::vector<BurstNodeId> pending;
    const auto addReturns = [&](BurstNodeId id) {
      llvm::append_range(pending,
                         llvm::make_second_range(llvm::make_range(graph_.returns().equal_range(id))));
    };
    for (addReturns(top); !pending.empty() && ++work_ < kMostWork;) {
      const BurstNodeId id = pending.back();
      pending.pop_back();
      if (id == 0 || !seen.insert(id).second)
        continue;
      if (id < top) {
        loop.entries.insert(id);
        ++users_[id];
        continue;
      }
      const BurstGraph::Node& node = graph_.nodes()[id];
      if (node.stored != 0)
        loop.nibbles = loop.nibbles | domain_.values.set(node.stored);
      if (node.stored != 0 && node.before[0] == 0)
        loop.starts.insert(node.site);
      llvm::append_range(pending, node.before);
      addReturns(id);
    }
    return pending.empty();
  }

  void take(Shapes& into, BurstNodeId from) {
    Shapes taken = --users_[from] == 0 ? std::move(shapes_[from]) : shapes_[from];
    if (into.empty())
      into = std::move(taken);
    else
      for (const Shape& shape : taken)
        include(into, shape);
  }

  void visit(BurstNodeId id) {
    const BurstGraph::Node& node = graph_.nodes()[id];
    Shapes& own = shapes_[id];
    for (BurstNodeId before : node.before)
      take(own, before);
    if (node.stored != 0 && node.before[0] == 0)
      own = {{node.site}};
    if (node.stored != 0)
      extend(own, {named(domain_.values.set(node.stored))});
    if (const auto loop = loops_.find(id); loop != loops_.end()) {
      for (BurstNodeId entry : loop->second.entries)
        take(own, entry);
      for (const rules::Site& site : loop->second.starts)
        include(own, {site});
      if (!loop->second.nibbles.empty())
        extend(own, {named(loop->second.nibbles), 0, kEndless});
    }
    if (users_[id] == 0)
      own = Shapes();
  }

  const Domain& domain_;
  const BurstGraph& graph_;
  std::vector<Shapes> shapes_;
  std::vector<uint32_t> users_; ///< How many have yet to take each node's shapes.
  std::map<BurstNodeId, Loop> loops_;
  size_t work_ = 0;
};

std::string wordFor(const NibbleRun& run) {
  const bool isPair = run.nibbles.count() == 2;
  std::string word = run.nibbles.count() > 2 ? ".." : hexDigits(run.nibbles.min(), 2);
  if (isPair)
    word = "(" + word + "|" + hexDigits(run.nibbles.max(), 2) + ")";
  for (const NibbleCode& code : kNibbleCodes)
    word = run.nibbles == code.nibbles ? code.name : word;
  const std::string least = std::to_string(run.least);
  const std::string most = run.most == kEndless ? "" : std::to_string(run.most);
  if (run.least == 1 && run.most == 1)
    return word;
  if (isPair)
    return word + "{" + least + (run.least == run.most ? "" : "," + most) + "}";
  if (run.least == 2 && run.most == 2 && run.nibbles.count() == 1)
    return word + " " + word;
  return word + "*" + least + (run.least == run.most ? "" : most.empty() ? "+" : "-" + most);
}

} // namespace

std::vector<BurstShape> shapesOf(const Domain& domain) {
  std::map<rules::Site, std::set<std::string>> forms;
  for (const Shape& shape : ShapeFinder(domain).run())
    forms[shape.site].insert(llvm::join(llvm::map_range(shape.runs, wordFor), " "));
  std::vector<BurstShape> shapes;
  shapes.reserve(forms.size());
  for (const auto& [site, texts] : forms)
    shapes.push_back({domain.problem.map.place(site.at), site.caller, llvm::join(texts, " | ")});
  return shapes;
}

} // namespace nibproof::prover
