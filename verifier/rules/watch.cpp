#include "verifier/rules/watch.h"

#include "verifier/rules/write_mode.h"
#include "verifier/rules/write_nibble.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::rules {

static bool promisesSwitch(const RuleContext& context) {
  return llvm::any_of(context.problem.ensures,
                      [](const spec::Promise& each) { return isSwitch(each.fact.target); });
}

void Watch::arrive(RuleContext& context) {
  if (context.family == Family::Reads)
    for (Card& card : cards_)
      card.arrive(context);
  else if (context.judges(Family::Writes) && !context.problem.spec.claims.empty())
    claims_.arrive(context);
}

void Watch::elapseAtLeast(RuleContext& context, uint32_t least) {
  elapse(context, least);
  for (Card& card : cards_) {
    card.reads_.elapseLong(context);
    if (card.pace_.active())
      card.pace_.elapseLong();
  }
}

bool Watch::mayTakeLeast(uint32_t cycles) const {
  return llvm::all_of(cards_, [&](const Card& card) { return card.steps_.shorterIsWorse(cycles); });
}

Card Watch::untouched(RuleContext& context, CardId id) const {
  Card card(context, id);
  if (q6Stale_)
    card.switches.q6 = Level::Unknown;
  return card;
}

Card Watch::card(RuleContext& context, CardId id) const {
  const auto* found = llvm::find_if(cards_, [&](const Card& card) { return card.id == id; });
  return found != cards_.end() ? *found : untouched(context, id);
}

Card& Watch::open(RuleContext& context, CardId id) {
  if (cards_.size() == 1 && cards_[0].id == id)
    return cards_[0];
  // Paths that looked in on different slots can merge once those are dropped.
  const Card fresh = untouched(context, id);
  if (!context.exactCounts && fresh.switches.q6 != Level::On && !promisesSwitch(context))
    llvm::erase_if(cards_, [&](const Card& card) { return card.id != id && card.atRest(fresh.switches); });
  auto* place = llvm::partition_point(cards_, [&](const Card& card) { return card.id < id; });
  return place != cards_.end() && place->id == id ? *place : *cards_.insert(place, fresh);
}

Role Watch::access(RuleContext& context, CardId id, const Access& access, const ByteSet& stored) {
  Card& addressed = open(context, id);
  for (Card& other : cards_) {
    if (&other == &addressed)
      continue;
    other.elapse(context, 1);
    if (other.writing() && access.write && access.which() == Switch::Q6 && access.on())
      context
          .report(Rule::Coverage, Severity::Warning, context.at,
                  "this store goes to another slot than the one that is writing, so its nibble is lost")
          .help = "address the controller the same way throughout a burst";
  }
  if (claims_.open())
    claims_.elapse(context, 1);

  const bool byDefault = drives_ == Level::Unknown && context.problem.drives35;
  if (byDefault && access.which() <= Switch::Phase3)
    context.assumptions.use(Default::ThreeInchDrive);
  if (access.which() <= Switch::Phase3 && context.hasIwm() && context.judges(Family::Writes))
    watchStrobe(context, addressed, access);
  const Role role = addressed.access(context, access, stored, byDefault || drives_ == Level::On);
  if (cards_.size() == 1)
    lastRead_ = kNoCard;
  else if (role == Role::ReadHandshake || (role == Role::ReadData && context.judges(Family::Reads)))
    lastRead_ = id;
  return role;
}

void Watch::retire(RuleContext& context, Level interruptsMasked) {
  for (Card& card : cards_)
    if (card.writing())
      card.retire(context, interruptsMasked);
}

void Watch::leave(RuleContext& context) const {
  if (inWriteMode() && context.judges(Family::Writes))
    write_end::returns(context);
  if (llvm::any_of(cards_, [](const Card& card) { return card.strobing_; }))
    context
        .report(Rule::IwmStrobe, Severity::Warning, context.at,
                "returns with LSTRB on, so the next change of the 3.5 drive's lines is a command")
        .help = "touch $C0E6 after $C0E7";
}

void Watch::forget(const RuleContext& context) {
  switchesLost_ = promisesSwitch(context);
  q6Stale_ = context.problem.fact(Fact::Target::Q6) != nullptr;
  for (Card& card : cards_) {
    card.switches.q6 = card.switches.drive2 = Level::Unknown;
    card.reads_ = {};
  }
}

bool Watch::watchesRead() const {
  return llvm::any_of(cards_, [](const Card& card) { return card.reads_.counting(); }) || watchesHandshake();
}

bool Watch::watchesHandshake() const {
  return llvm::any_of(
      cards_, [](const Card& card) { return card.handshake_.awaitsTest() || card.pace_.awaitsTest(); });
}

bool Watch::countsNibbles(const RuleContext& context) const {
  return llvm::any_of(cards_, [&](const Card& card) { return card.pattern_.counts(context.problem.spec); });
}

bool Watch::awaitsTest() const {
  return llvm::any_of(cards_, [](const Card& card) { return card.reads_.awaitsTest(); });
}

void Watch::tested(RuleContext& context, const ByteSet& value) {
  for (Card& card : cards_)
    if (lastRead_ == kNoCard || card.id == lastRead_)
      card.tested(context, value);
}

void Watch::compared() {
  for (Card& card : cards_)
    if (lastRead_ == kNoCard || card.id == lastRead_)
      card.reads_.compared();
}

void Watch::kept() {
  for (Card& card : cards_)
    if (lastRead_ == kNoCard || card.id == lastRead_)
      card.reads_.kept();
}

bool Watch::turn(bool storedInLoop) {
  bool mustEnd = false;
  for (Card& card : cards_) {
    // A loop that only waits for the IWM ends, since what it waits for is sure to come.
    const bool waited = card.handshake_.takeWaited();
    mustEnd |= card.writing() && (storedInLoop || !waited);
  }
  return mustEnd;
}

void Watch::loopsForever(RuleContext& context) const { write_end::hangs(context); }

const Card* Watch::writer() const {
  const auto* found = llvm::find_if(cards_, [](const Card& card) { return card.writing(); });
  return found != cards_.end() ? found : nullptr;
}

llvm::SmallVector<CardId, 1> Watch::runningOn() const {
  llvm::SmallVector<CardId, 1> ids;
  for (const Card& card : cards_)
    if (card.switches.motor == Motor::RunningOn)
      ids.push_back(card.id);
  return ids;
}

CardId Watch::cardInWriteMode() const {
  const auto* found = llvm::find_if(cards_, [](const Card& card) { return card.switches.q7; });
  return found != cards_.end() ? found->id : kNoCard;
}

bool Watch::exact(const RuleContext& context) const {
  if (context.family == Family::Pace)
    return llvm::any_of(cards_, [](const Card& card) { return card.pace_.counting(); });
  return context.judges(Family::Writes) &&
         (claims_.counting(context) ||
          llvm::any_of(cards_, [](const Card& card) { return card.burst_.open; }));
}

bool Watch::timing() const {
  return llvm::any_of(cards_,
                      [](const Card& card) { return card.reads_.counting() || card.steps_.counting(); });
}

bool Watch::alike(const Watch& other) const {
  if (cards_.size() != 1 || other.cards_.size() != 1 || !timing())
    return *this == other;
  const Card& mine = cards_[0];
  if (!mine.steps_.near(other.cards_[0].steps_) || !mine.reads_.near(other.cards_[0].reads_))
    return false;
  Watch same = other;
  same.cards_[0].steps_ = mine.steps_;
  same.cards_[0].reads_ = mine.reads_;
  return *this == same;
}

void Watch::join(const Watch& other) {
  for (size_t index = 0; index < cards_.size(); ++index) {
    cards_[index].steps_.keepShorter(other.cards_[index].steps_);
    cards_[index].reads_.keepShorter(other.cards_[index].reads_);
  }
}

uint64_t Watch::switchesKey() const {
  uint64_t key = 0;
  for (const Card& card : cards_) {
    const Switches& now = card.switches;
    for (unsigned part : {unsigned{card.id}, static_cast<unsigned>(now.q6), unsigned{now.q7},
                          static_cast<unsigned>(now.motor), unsigned{now.phases}, unsigned{now.iwmMode},
                          card.steps_.phaseKey()})
      key = key * 37 + part;
  }
  return key;
}

void storeFromBeyond(RuleContext& context, const ByteSet& bad, const std::string& table) {
  llvm::erase_if(context.faults, [](const Fault& old) {
    return old.rule == Rule::WriteNibble && old.needs == Fault::Needs::ThisNibble;
  });
  Fault& fault = write_nibble::mayStore(context, bad);
  fault.cause = "; it comes from beyond the table " + table;
  fault.message += fault.cause;
}

} // namespace nibproof::rules
