#include "verifier/spec/nibble_pattern.h"

#include "support/hex.h"
#include "support/text.h"
#include "verifier/model/nibble_codes.h"
#include "verifier/spec/pattern_syntax.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <map>
#include <utility>

namespace nibproof::spec {
namespace {

constexpr size_t kMostPatternNodes = 8 * kMostPatternStates;

/// Thompson's construction over digits, then the subset construction over whole nibbles.
class PatternCompiler {
public:
  /// Gives the reason if it cannot.
  std::string compile(const PatternTerm& whole, NibblePattern& pattern) {
    nodes_.emplace_back();
    stateFor({build(whole, kEnd)});
    for (size_t index = 0; index < subsets_.size() && !tooLarge(); ++index)
      pattern.states.push_back(expand(*subsets_[index]));
    if (tooLarge())
      return "this pattern is too long or too ambiguous to be proved; give fixed counts in place of '*'";
    if (misaligned_)
      return "a code such as <6and2> must start on a whole nibble";
    if (llvm::none_of(pattern.states, [](const NibblePattern::State& state) { return state.mayEnd; }))
      return "no whole number of nibbles matches this; a repeat takes one digit unless you write (FF){5}";
    markRepeats(pattern);
    return "";
  }

private:
  static constexpr uint32_t kEnd = 0;
  using Subset = llvm::SmallVector<uint32_t, 2>;

  struct Node {
    const PatternTerm* takes = nullptr; ///< Null for one that only leads on.
    llvm::SmallVector<uint32_t, 2> next;
    size_t visit = 0;
  };

  bool tooLarge() const {
    return nodes_.size() > kMostPatternNodes || subsets_.size() > kMostPatternStates ||
           work_ > 16 * kMostPatternNodes;
  }
  uint32_t add(Node node) {
    nodes_.push_back(std::move(node));
    return nodes_.size() - 1;
  }

  uint32_t build(const PatternTerm& term, uint32_t next) {
    if (++work_; tooLarge())
      return next;
    switch (term.kind) {
    case PatternTerm::Kind::Sequence:
      for (const PatternTerm& part : llvm::reverse(term.parts))
        next = build(part, next);
      return next;
    case PatternTerm::Kind::Choice: {
      Node fork;
      for (const PatternTerm& part : term.parts)
        fork.next.push_back(build(part, next));
      return add(std::move(fork));
    }
    case PatternTerm::Kind::Repeat: {
      uint32_t first = next;
      if (term.most == kNoLimit) {
        first = add({});
        const uint32_t body = build(term.parts[0], first);
        nodes_[first].next = {body, next};
      }
      for (uint32_t turn = term.least; term.most != kNoLimit && turn < term.most && !tooLarge(); ++turn)
        first = add({.next = {build(term.parts[0], first), next}});
      for (uint32_t turn = 0; turn < term.least && !tooLarge(); ++turn)
        first = build(term.parts[0], first);
      return first;
    }
    default:
      return add({&term, {next}});
    }
  }

  /// The nodes that take something, and the end.
  Subset closure(Subset pending) {
    Subset found;
    for (++visit_; !pending.empty(); ++work_)
      if (const uint32_t id = pending.pop_back_val(); std::exchange(nodes_[id].visit, visit_) == visit_)
        continue;
      else if (id == kEnd || nodes_[id].takes != nullptr)
        found.push_back(id);
      else
        pending.append(nodes_[id].next);
    llvm::sort(found);
    return found;
  }

  uint32_t stateFor(Subset nodes) {
    const auto [known, isNew] = numbers_.try_emplace(closure(std::move(nodes)), subsets_.size());
    if (isNew)
      subsets_.push_back(&known->first);
    return known->second;
  }

  static ByteSet pairsOf(uint16_t high, uint16_t low) {
    ByteSet nibbles;
    for (unsigned first = 0; first < 16; ++first)
      for (unsigned second = 0; (high >> first & 1) != 0 && second < 16; ++second)
        if ((low >> second & 1) != 0)
          nibbles.insert(first << 4 | second);
    return nibbles;
  }

  NibblePattern::State expand(const Subset& subset) {
    std::vector<std::pair<ByteSet, Subset>> parts = {{ByteSet::all(), {}}};
    const auto lead = [&](const ByteSet& nibbles, uint32_t next) {
      work_ += parts.size();
      for (size_t index = parts.size(); index-- > 0;) {
        const ByteSet inside = parts[index].first & nibbles;
        if (inside.empty())
          continue;
        if (inside != parts[index].first)
          parts.emplace_back(std::exchange(parts[index].first, inside) & ~nibbles,
                             Subset(parts[index].second));
        parts[index].second.push_back(next);
      }
    };
    for (uint32_t id : subset) {
      const PatternTerm* first = nodes_[id].takes;
      if (first != nullptr && first->kind == PatternTerm::Kind::Nibble)
        lead(first->nibbles, nodes_[id].next[0]);
      else if (first != nullptr && !tooLarge())
        for (uint32_t other : closure(nodes_[id].next))
          if (const PatternTerm* second = nodes_[other].takes; second != nullptr) {
            misaligned_ |= second->kind == PatternTerm::Kind::Nibble;
            lead(pairsOf(first->digits, second->digits), nodes_[other].next[0]);
          }
    }
    NibblePattern::State state{.mayEnd = llvm::is_contained(subset, kEnd)};
    for (auto& [nibbles, next] : parts)
      if (!next.empty())
        state.steps.push_back({nibbles, stateFor(std::move(next))});
    return state;
  }

  /// States are numbered as they are found, so each cycle has a step to a state no later than its own.
  static void markRepeats(NibblePattern& pattern) {
    for (uint32_t index = 0; index < pattern.states.size(); ++index)
      for (const NibblePattern::Step& step : pattern.states[index].steps)
        if (step.next == index || (step.next < index && leadsTo(pattern, step.next, index)))
          for (uint32_t between = step.next; between <= index; ++between)
            pattern.states[between].repeats = true;
  }

  static bool leadsTo(const NibblePattern& pattern, uint32_t from, uint32_t to) {
    constexpr size_t kFarthest = 64;
    llvm::SmallVector<uint32_t, kFarthest> seen = {from};
    for (size_t index = 0; index < seen.size() && seen.size() < kFarthest; ++index)
      for (const NibblePattern::Step& step : pattern.states[seen[index]].steps)
        if (!llvm::is_contained(seen, step.next))
          seen.push_back(step.next);
    return llvm::is_contained(seen, to);
  }

  std::vector<Node> nodes_;
  std::map<Subset, uint32_t> numbers_;
  std::vector<const Subset*> subsets_;
  size_t visit_ = 0;
  size_t work_ = 0;
  bool misaligned_ = false;
};

} // namespace

ByteSet NibblePattern::State::allowed() const {
  ByteSet all;
  for (const Step& step : steps)
    all = all | step.nibbles;
  return all;
}

NibblePattern readNibblePattern(Scanner& scanner, size_t size) {
  const size_t start = scanner.position();
  const llvm::StringRef text = scanner.rest().take_front(size).trim();
  NibblePattern pattern{.text = text.str()};
  if (text.empty())
    scanner.failExpecting("a pattern, such as (FF){5} D5 AA AD <6and2>{343} DE AA EB");
  const PatternTerm whole = parsePattern(scanner, text);
  if (const std::string reason = scanner.failed() ? "" : PatternCompiler().compile(whole, pattern);
      !reason.empty())
    scanner.fail(start, reason);
  scanner.skip(scanner.rest().take_front(size).rtrim().size());
  return pattern;
}

std::string withCodesSpeltOut(llvm::StringRef pattern) {
  std::string text;
  while (!pattern.empty()) {
    const auto* code = llvm::find_if(
        kNibbleCodes, [&](const NibbleCode& each) { return pattern.consume_front_insensitive(each.name); });
    if (code == kNibbleCodes.end()) {
      text += std::exchange(pattern, pattern.drop_front())[0];
      continue;
    }
    for (uint8_t nibble : code->nibbles)
      text += (nibble == code->nibbles.min() ? "(?:" : "|") + hexDigits(nibble, 2);
    text += ')';
  }
  return text;
}

std::string describeNibbles(const ByteSet& nibbles) {
  constexpr unsigned kMostListed = 4;
  for (const NibbleCode& code : kNibbleCodes)
    if (nibbles == code.nibbles)
      return std::string(code.name);
  if (nibbles.count() > kMostListed)
    return "one of " + counted(nibbles.count(), "other value");
  std::vector<std::string> each;
  for (uint8_t nibble : nibbles)
    each.push_back(hexByte(nibble));
  return listOf(each, "or");
}

} // namespace nibproof::spec
