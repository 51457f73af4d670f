// Every rule's state on one path, and all that the prover and a replay know of the rules: they report what
// the code does, and collect faults from the RuleContext. Two paths may merge only if their Watches are
// alike, so no switch or count is ever blurred.
//
// For each instruction: arrive(), then elapse() and access() in bus order, then retire().
#pragma once

#include "verifier/rules/card.h"
#include "verifier/rules/cycle_claims.h"

#include <llvm/ADT/SmallVector.h>

namespace nibproof::rules {

class Watch {
public:
  void arrive(RuleContext& context);
  /// Cycles that touch no controller.
  void elapse(RuleContext& context, uint32_t cycles) {
    for (Card& card : cards_)
      card.elapse(context, cycles);
    if (claims_.open())
      claims_.elapse(context, cycles);
  }
  /// A call that takes `least` cycles, and maybe very many more. Not while exact() holds.
  void elapseAtLeast(RuleContext& context, uint32_t least);
  /// Whether elapse() may be told only the least that something takes, and no fault be missed by it.
  bool mayTakeLeast(uint32_t cycles) const;
  /// One cycle that touches a controller.
  Role access(RuleContext& context, CardId id, const Access& access, const ByteSet& stored);
  void retire(RuleContext& context, Level interruptsMasked);
  /// The routine ends here.
  void leave(RuleContext& context) const;
  /// Code that was not followed may have used the controllers, and left them idle.
  void forget(const RuleContext& context);
  /// A store to the IIgs's DISKREG has chosen a kind of drive, or one that is not known.
  void chooseDrives(Level threeInch) { drives_ = threeInch; }
  /// A store to DISKREG has changed the SEL line.
  void changeSel(RuleContext& context) const;
  /// Judges `problem.ensures[index]`, which is about a switch. `own` is the routine's controller.
  void checkEnsured(RuleContext& context, size_t index, CardId own) const;
  /// The motor's run-on has ended.
  void stopMotor(RuleContext& context, CardId id) { open(context, id).switches.motor = Motor::Off; }

  /// Whether it matters what the code does with the last byte read; then tell of it with the next four.
  bool watchesRead() const;
  /// Whether no branch has gone by it yet.
  bool awaitsTest() const;
  /// Whether it was read from the IWM's handshake register.
  bool watchesHandshake() const;
  void tested(RuleContext& context, const ByteSet& value);
  void compared();
  void kept();

  /// A loop starts another turn. Gives whether it has to be shown to end; if it cannot be, call
  /// loopsForever().
  bool turn(bool storedInLoop);
  void loopsForever(RuleContext& context) const;

  /// The card as it is, or as it would be on a first touch.
  Card card(RuleContext& context, CardId id) const;
  /// The card that is writing, under software timing or the IWM's; or null.
  const Card* writer() const;
  /// The cards whose motors are in their run-on.
  llvm::SmallVector<CardId, 1> runningOn() const;
  /// Whether any card has Q7 on.
  bool inWriteMode() const { return cardInWriteMode() != kNoCard; }
  CardId cardInWriteMode() const;
  /// Whether a rule needs the very count of the instruction at `context.at`, not only a least one.
  bool exact(const RuleContext& context) const;
  /// Whether a claim needs the very number of nibbles that a loop stores.
  bool countsNibbles(const RuleContext& context) const;
  /// Whether a count is running that stops by itself after a while.
  bool timing() const;
  bool counting(const RuleContext& context) const { return exact(context) || timing(); }

  /// Whether join() can make one stand for both.
  bool alike(const Watch& other) const;
  void join(const Watch& other);
  /// The same for Watches whose switches are.
  uint64_t switchesKey() const;
  bool operator==(const Watch&) const = default;

private:
  Card untouched(RuleContext& context, CardId id) const;
  Card& open(RuleContext& context, CardId id);
  void watchStrobe(RuleContext& context, Card& card, const Access& access) const;

  llvm::SmallVector<Card, 1> cards_; ///< In order of id. One that is missing is as on entry.
  CardId lastRead_ = kNoCard;        ///< While there are several.
  Level drives_ = Level::Unknown;    ///< On for the 3.5 drives; Unknown until the code chooses.
  bool q6Stale_ = false; ///< The fact about Q6 no longer holds of a card that is touched for the first time.
  bool switchesLost_ = false; ///< Code that was not followed may have changed what an `ensures` speaks of.
  CycleClaims claims_;
};

/// Whether spec.routineFacts[index] has to hold when the JSR or JMP at `from` goes to `to`. A jump back to
/// the start of its own routine is a loop, and no call.
bool calleeAssumes(const spec::CheckSpec& spec, size_t index, Op op, uint16_t from, uint16_t to);
/// The call at `context.at` may break that fact.
void breakAssumption(RuleContext& context, size_t index);
/// The store at `context.at` may be of these unreadable values, which were read from beyond a table.
void storeFromBeyond(RuleContext& context, const ByteSet& bad, const std::string& table);
/// The routine returns, and may break `problem.ensures[index]` with this value.
void breakPromise(RuleContext& context, size_t index, std::optional<uint8_t> found);

} // namespace nibproof::rules
