#include "verifier/prover/coverage.h"

#include "support/hex.h"
#include "verifier/rules/review.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

namespace {

constexpr const char* kNameIt = "mark its routine with `;@ entry`, or name it with --entry";

class Coverage {
public:
  Coverage(const Routines& routines, llvm::ArrayRef<const Routine*> reported,
           llvm::ArrayRef<const Routine*> failed)
      : routines_(routines), map_(routines.map()), spec_(routines.spec()), reported_(reported) {
    for (const Routine* routine : failed) {
      excused_ |= routine->reach;
      // Some of what it ran lies behind a table of addresses.
      for (unsigned address :
           routine->writes ? routine->world().record.executed.set_bits() : routine->reach.set_bits())
        if (!excused_[address])
          excused_ |= routines.survey().reach(address);
    }
    for (const Routine* routine : reported)
      if (routine->writes) {
        const World& world = routine->world();
        executed_ |= world.record.executed;
        stores_.insert(world.context.seen.stores.begin(), world.context.seen.stores.end());
        patterns_.insert(world.context.seen.patterns.begin(), world.context.seen.patterns.end());
        claims_.insert(world.context.seen.claims.begin(), world.context.seen.claims.end());
      }
  }

  std::vector<Finding> run() {
    if (const std::optional<uint16_t> address = map_.overlap())
      add(Severity::Error, map_.place(*address),
          "two parts of the program lie at " + hexWord(*address) + ", and only the later is seen",
          "check each part by itself, choosing it with -D and conditional assembly");
    for (unsigned index = 0; index < spec_.claims.size(); ++index)
      if (const CycleClaim& claim = spec_.claims[index]; !claims_.contains(index) && !excused_[claim.from])
        add(Severity::Error, map_.place(claim.loc),
            "no path from an entry runs from the start of this claim to its end",
            "mark the routine that holds it with `;@ entry`");
    checkContentClaims();
    checkCopies();
    if (!map_.overlap()) {
      for (uint16_t address : routines_.survey().instructions())
        checkStore(address);
      for (const Routine& routine : routines_.all())
        checkUndeclared(routine);
      checkSplit();
      checkSkimmed();
    }
    return std::move(findings_);
  }

private:
  /// The proofs take copied code, and the data that is copied with it, to be all there.
  void checkCopies() {
    llvm::BitVector missed(kAddresses);
    for (const Routine* routine : reported_)
      if (routine->writes)
        missed |= routine->world().domain.inputs.consulted();
    for (unsigned address : executed_.set_bits())
      missed.set(address, std::min(address + map_.instruction(address).opcode.size, kAddresses));
    (missed &= routines_.installed().leftOut).reset(routines_.survey().reserved());
    if (const int cell = missed.find_first(); cell >= 0)
      add(Severity::Error, map_.place(static_cast<uint16_t>(cell)),
          "this is copied to where it runs, but the copy is not seen to reach " + hexWord(cell),
          "check the length of the copy, and where it goes");
  }

  void checkContentClaims() {
    for (unsigned index = 0; index < spec_.writes.size(); ++index) {
      const WritesClaim& claim = spec_.writes[index];
      const uint16_t at = claim.routine.value_or(claim.at.empty() ? 0 : claim.at.front());
      // A claim in source is about code that the chosen entries need not reach.
      const bool elsewhere = claim.loc.line != 0 &&
                             llvm::none_of(reported_, [&](const Routine* each) { return each->reach[at]; }) &&
                             !executed_[at] && !spec_.entries.empty();
      if (!patterns_.contains(index) && !excused_[at] && !elsewhere)
        add(Severity::Error, map_.place(at),
            "no burst starts here, so `writes " + claim.pattern.text + "` says nothing",
            "put the claim on the store that turns Q7 on, or on the JSR to its subroutine");
    }
    for (const Routine& routine : routines_.all())
      if (const std::vector<Promise> promises = routines_.promisesOf(routine);
          !promises.empty() && routine.kind == Routine::Kind::Split)
        add(Severity::Error, map_.place(routine.entry.address),
            "`ensures " + promises.front().fact.text +
                "` is not proved, since this routine is checked only by parts",
            "name a smaller routine with --entry");
  }

  void add(Severity severity, Place place, std::string message, std::string help) {
    if (severity == Severity::Warning && spec_.strict)
      severity = Severity::Error;
    Finding& finding = findings_.emplace_back(
        Finding{.rule = Rule::Coverage,
                .severity = severity,
                .verdict = severity == Severity::Error ? Verdict::Unproved : Verdict::Proved,
                .place = std::move(place),
                .message = std::move(message)});
    if (!help.empty())
      finding.help.push_back(std::move(help));
  }

  /// Whether some routine would get there but for what the user has said of its inputs.
  bool barredByFacts(uint16_t address) {
    if (!unbarred_) {
      unbarred_.emplace(kAddresses);
      for (const Routine* routine : reported_) {
        if (!routine->writes)
          continue;
        Problem problem = routine->world().domain.problem;
        const size_t count = problem.facts.size();
        // The last facts are not the user's, and have to stay in step with `inferred`.
        const auto stated = problem.facts.end() - static_cast<ptrdiff_t>(problem.inferred.size());
        problem.facts.erase(
            std::remove_if(problem.facts.begin(), stated, [](const Fact& fact) { return !fact.slotTerm; }),
            stated);
        if (problem.facts.size() == count && problem.placedFacts.empty())
          continue;
        problem.placedFacts.clear();
        Flow flow(map_, spec_);
        uint64_t budget = spec_.budgetSteps() / 10;
        *unbarred_ |= attempt(problem, {}, Family::Writes, flow, budget)->record.executed;
      }
    }
    return (*unbarred_)[address];
  }

  void checkStore(uint16_t address) {
    const Instruction store = map_.instruction(address);
    const std::optional<uint8_t> offset = namedSwitch(store);
    if (!offset || !store.writesMemory() || stores_.contains(address) || excused_[address] ||
        spec_.forAnotherCard(address))
      return;
    const Access access{*offset};
    if (access.which() < Switch::Q6 || !access.on())
      return;
    const std::optional<uint8_t> next = namedSwitch(map_.instruction(store.next()));
    const bool strobed = next && Access{*next}.which() == Switch::Q6 && !Access{*next}.on();
    if (!executed_[address] && barredByFacts(address))
      add(Severity::Note, map_.place(address),
          "the facts keep every path from this store to the controller, so it is not checked", "");
    else if (!executed_[address])
      add(Severity::Error, map_.place(address),
          "no entry reaches this store to the controller, so it is not checked",
          kNameIt + std::string("; if it is for another card, say `;@ allow coverage`"));
    else if (strobed)
      add(Severity::Error, map_.place(address),
          "this stores a nibble, but only ever with Q7 off, so nothing is written",
          "the first store of a burst goes to $C08F,X; if the caller makes it, check from there");
    else
      return;
    excused_ |= routines_.survey().reach(address);
    named_.set(address);
  }

  /// Whether a look at a small share of the budget comes upon a fault that a replay shows. It proves nothing.
  bool seemsFaulty(const Routine& routine) const {
    constexpr uint64_t kShare = 30;
    const auto faulty = [](Inquiry& inquiry) {
      return llvm::any_of(inquiry.findings(false), [](const Finding& finding) {
        return finding.severity != Severity::Note && !finding.path.empty();
      });
    };
    Flow flow(map_, spec_);
    return faulty(*routine.writes) ||
           llvm::any_of(familiesNeeded(routine.world().context.seen), [&](Family family) {
             Inquiry inquiry(routine.world().domain.problem, family, &routine.world(), flow,
                             spec_.budgetSteps() / kShare);
             return faulty(inquiry);
           });
  }

  void checkSplit() {
    const size_t before = findings_.size();
    for (const Routine& routine : routines_.all())
      if (routine.kind == Routine::Kind::Split && routine.obstacle) {
        add(Severity::Note, map_.place(routine.entry.address),
            routine.entry.name +
                " cannot be followed as a whole, so the disk routines that it calls are checked one by one",
            "");
        findings_.back().causes.push_back(*routine.obstacle);
      }
    if (routines_.rest().any() && findings_.size() == before && !reported_.empty())
      add(Severity::Note, map_.place(SourceLoc{}),
          "much of this binary is reached in ways that cannot be seen, so its disk routines are checked one "
          "by one",
          "");
    constexpr unsigned kSameStretch = 256;
    std::optional<unsigned> last;
    for (unsigned address : routines_.rest().set_bits()) {
      const Instruction instruction = map_.instruction(address);
      const DiskUse use = spec_.forAnotherCard(address) ? DiskUse::None : diskUse(map_, instruction);
      if (use != DiskUse::Poll && (use != DiskUse::Phase || instruction.operand % 2 == 0))
        continue;
      if (!last || address - *last > kSameStretch)
        add(spec_.strict ? Severity::Error : Severity::Note, map_.place(address),
            "the polls and steps from here on lie in code that is not followed, so their timing is not "
            "checked",
            kNameIt);
      last = address;
    }
  }

  void checkSkimmed() {
    if (const size_t count = llvm::count_if(reported_, [](const Routine* each) { return each->skimmed; });
        count != 0)
      add(Severity::Note, map_.place(SourceLoc{}),
          std::to_string(count) +
              " routines seem to use the disk and are hard to follow, so each had only a share of the budget",
          "name those that matter with --entry; if an access is for another card, say `;@ allow coverage`");
  }

  void checkUndeclared(const Routine& routine) {
    if (routine.kind != Routine::Kind::Undeclared || !routine.writes || routine.reach.anyCommon(named_) ||
        spec_.forAnotherCard(routine.entry.address))
      return;
    const Observations& seen = routine.world().context.seen;
    const auto unchecked = [&](uint16_t address) { return !executed_[address] && !excused_[address]; };
    const auto unseenAccess = [&](const Instruction& use) {
      return namedSwitch(use) && unchecked(use.address) && !spec_.forAnotherCard(use.address);
    };
    const bool ownBurst =
        llvm::BitVector(routine.world().record.writing).reset(executed_).reset(excused_).any() &&
        llvm::any_of(seen.bursts, [&](uint16_t at) {
          return routine.writes->complete() || namedSwitch(map_.instruction(at));
        });
    const char* what = ownBurst                              ? "writes"
                       : llvm::any_of(seen.reads, unchecked) ? "reads"
                       : llvm::any_of(seen.steps, unchecked) ? "steps"
                       : !routine.writes->complete() && routines_.reaches(routine, unseenAccess)
                           ? "may use the disk"
                           : nullptr;
    if (what == nullptr)
      return;
    const bool faulty = seemsFaulty(routine);
    add(faulty ? Severity::Warning : Severity::Note, map_.place(routine.entry.address),
        routine.entry.name + " " + what + ", but is no entry and none reaches it, so it is not checked" +
            (faulty ? "; a brief look found a fault in it" : ""),
        "mark it with `;@ entry`, or name it with --entry; `;@ allow coverage` on its first line silences "
        "this");
  }

  const Routines& routines_;
  const AddressMap& map_;
  const CheckSpec& spec_;
  llvm::ArrayRef<const Routine*> reported_;
  llvm::BitVector executed_{kAddresses};
  llvm::BitVector excused_{kAddresses}; ///< Code that a finding, already made, accounts for.
  llvm::BitVector named_{kAddresses};   ///< The stores that have a finding.
  std::optional<llvm::BitVector> unbarred_;
  std::set<uint16_t> stores_;
  std::set<unsigned> claims_;
  std::set<unsigned> patterns_;
  std::vector<Finding> findings_;
};

} // namespace

std::vector<Finding> checkCoverage(const Routines& routines, llvm::ArrayRef<const Routine*> reported,
                                   llvm::ArrayRef<const Routine*> failed) {
  return Coverage(routines, reported, failed).run();
}

} // namespace nibproof::prover
