#include "verifier/prover/prove_program.h"

#include "support/hex.h"
#include "support/parallel.h"
#include "verifier/prover/engine/survey.h"
#include "verifier/prover/refine/prove.h"

#include <llvm/ADT/STLExtras.h>

#include <deque>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

namespace {

struct Routine {
  Entry entry;
  bool declared = false;
  llvm::BitVector reach;
  Proof proof;
  bool checked = false;
};

/// Everything for one CPU.
class Checker {
public:
  Checker(const Program& program, const CheckSpec& spec, Cpu cpu, CheckResult& result)
      : spec_(spec), map_(program, cpu), survey_(map_, spec), changeable_(survey_.changeable()),
        result_(result) {}

  void proveRoutines() {
    findRoutines();
    // A routine may be called again after any other, so what one writes, none may take as assembled.
    for (bool again = true; again;) {
      proveAll();
      llvm::BitVector relied(kAddresses);
      for (const Routine& routine : routines_)
        if (routine.checked) {
          relied |= routine.proof.consulted;
          // What a failed proof wrote may be the prover's own imagining.
          if (routine.proof.result.verdict == Verdict::Proved)
            changeable_ |= routine.proof.written;
        }
      again = relied.anyCommon(changeable_);
    }
  }

  void reportRoutines() {
    for (Routine& routine : routines_)
      if (routine.checked && isOfInterest(routine))
        report(routine);
    checkCoverage();
  }

private:
  void findRoutines() {
    for (const Entry& entry : spec_.entries)
      routines_.push_back({entry, true, survey_.reach(entry.address)});
    if (llvm::any_of(spec_.entries, [](const Entry& entry) { return !entry.included; }))
      return;
    for (uint16_t address : survey_.roots(spec_.entries))
      routines_.push_back({{map_.routineName(address), address}, false, survey_.reach(address)});
  }

  bool reaches(const Routine& routine, llvm::function_ref<bool(const Instruction&)> test) const {
    for (unsigned address : routine.reach.set_bits())
      if (test(map_.instruction(address)))
        return true;
    return false;
  }

  static bool namesDiskRegister(const Instruction& instruction) {
    return instruction.namesData() && instruction.operand == kDiskRegister;
  }

  Problem problemFor(const Routine& routine) const {
    Problem problem{map_, spec_, routine.entry.address, {}, {}, changeable_};
    for (const RoutineFact& stated : spec_.routineFacts)
      if (!stated.entry || *stated.entry == problem.entry)
        problem.facts.push_back(stated.fact);
      else if (routine.reach[*stated.entry] && stated.fact.target == Fact::Target::Memory)
        problem.calleeFacts.push_back(stated.fact);
    llvm::append_range(problem.facts, spec_.facts);
    problem.drives35 = spec_.machine == MachineKind::IIgs && reaches(routine, namesDiskRegister);
    return problem;
  }

  void proveAll() {
    forEachInParallel(routines_.size(),
                      [&](size_t index) { routines_[index].proof = prove(problemFor(routines_[index])); });
    executed_ = llvm::BitVector(kAddresses);
    for (Routine& routine : routines_) {
      // What looked like a routine of its own may be reached through a vector.
      routine.checked = routine.declared || !executed_[routine.entry.address];
      if (routine.checked)
        executed_ |= routine.proof.executed;
    }
  }

  /// Whether the routine has to do with the disk or a claim. One that could not be followed has if its
  /// code looks so.
  bool isOfInterest(const Routine& routine) const {
    const Proof& proof = routine.proof;
    if (proof.touchedCard || !proof.seen.claims.empty())
      return true;
    return proof.result.verdict != Verdict::Proved &&
           (routine.declared ||
            reaches(routine,
                    [](const Instruction& instruction) { return namedSwitch(instruction).has_value(); }) ||
            llvm::any_of(spec_.claims, [&](const CycleClaim& claim) { return routine.reach[claim.from]; }));
  }

  void report(Routine& routine) {
    Proof& proof = routine.proof;
    if (spec_.machine != MachineKind::IIgs && reaches(routine, namesDiskRegister)) {
      const std::string advice =
          "this routine touches DISKREG, so it is for a IIgs: check it with --machine iigs";
      const auto error =
          llvm::find_if(proof.findings, [](const Finding& f) { return f.severity == Severity::Error; });
      if (error != proof.findings.end())
        error->help.insert(error->help.begin(), advice);
      else
        proof.findings.push_back({.rule = Rule::Coverage,
                                  .severity = Severity::Note,
                                  .place = proof.result.place,
                                  .message = advice});
    }
    for (unsigned address : proof.executed.set_bits())
      if (proof.result.verdict == Verdict::Proved && isWide(address)) {
        proof.result.verdict = Verdict::Unproved;
        proof.findings.push_back(
            {.verdict = Verdict::Unproved,
             .place = map_.place(address),
             .message = "this is assembled for the 65816's native mode, which is not followed"});
      }
    proof.result.name = routine.entry.name;
    result_.routines.push_back(proof.result);
    for (Finding& finding : proof.findings) {
      finding.routine = routine.entry.name;
      add(std::move(finding));
    }
  }

  bool isWide(uint16_t address) const {
    if (map_.cpu() != Cpu::W65816)
      return false;
    const Statement* statement = map_.statement(address);
    return statement != nullptr && statement->wideOperand;
  }

  /// Routines that share code share its findings. Each CPU keeps its own, and the reports fold them.
  void add(Finding finding) {
    finding.cpu = map_.cpu();
    if (llvm::none_of(result_.findings, [&](const Finding& old) {
          return old.cpu == finding.cpu && old.rule == finding.rule &&
                 old.place.address == finding.place.address && old.place.line == finding.place.line &&
                 old.message == finding.message;
        }))
      result_.findings.push_back(std::move(finding));
  }

  void uncovered(Place place, std::string message, std::string help) {
    add({.rule = Rule::Coverage,
         .verdict = Verdict::Unproved,
         .place = std::move(place),
         .message = std::move(message),
         .help = {std::move(help)}});
  }

  void checkCoverage() {
    std::set<uint16_t> stores;
    std::set<unsigned> claims;
    llvm::BitVector cutOff(kAddresses); // Code that a failure, already reported, may have kept from running.
    for (const Routine& routine : routines_) {
      if (!routine.checked)
        continue;
      stores.insert(routine.proof.seen.stores.begin(), routine.proof.seen.stores.end());
      claims.insert(routine.proof.seen.claims.begin(), routine.proof.seen.claims.end());
      if (routine.proof.result.verdict != Verdict::Proved && isOfInterest(routine))
        cutOff |= routine.reach;
    }

    if (const std::optional<uint16_t> address = map_.overlap())
      uncovered(map_.place(*address),
                "two parts of the program lie at " + hexWord(*address) + ", and only the later is seen",
                "check each part by itself, choosing it with -D and conditional assembly");
    for (unsigned index = 0; index < spec_.claims.size(); ++index)
      if (const CycleClaim& claim = spec_.claims[index]; !claims.contains(index) && !cutOff[claim.from])
        uncovered(map_.place(claim.loc), "no path from an entry runs from the start of this claim to its end",
                  "mark the routine that holds it with `;@ entry`");
    if (!map_.overlap())
      checkStores(stores, cutOff);
    if (result_.routines.empty() && result_.findings.empty())
      uncovered(map_.place(SourceLoc{}),
                "nothing to check: no routine touches a disk controller or has a `;@ cycles` claim",
                "if one should, name it with --entry");
  }

  void checkStores(const std::set<uint16_t>& stores, llvm::BitVector reported) {
    for (uint16_t address : survey_.instructions()) {
      const Instruction store = map_.instruction(address);
      const std::optional<uint8_t> offset = namedSwitch(store);
      if (!offset || !store.writesMemory() || stores.contains(address) || reported[address])
        continue;
      const Access access{*offset};
      if (access.which() < Switch::Q6 || !access.on())
        continue;
      const std::optional<uint8_t> next = namedSwitch(map_.instruction(store.next()));
      const bool strobed = next && Access{*next}.which() == Switch::Q6 && !Access{*next}.on();
      if (!executed_[address])
        uncovered(map_.place(address), "no entry reaches this store to the controller, so it is not checked",
                  "mark its routine with `;@ entry`, or name it with --entry");
      else if (strobed)
        uncovered(map_.place(address),
                  "this stores a nibble, but only ever with Q7 off, so nothing is written",
                  "the first store of a burst goes to $C08F,X; if the caller makes it, check from there");
      else
        continue;
      reported |= survey_.reach(address);
    }
  }

  const CheckSpec& spec_;
  AddressMap map_;
  Survey survey_;
  llvm::BitVector changeable_;
  llvm::BitVector executed_;
  std::vector<Routine> routines_;
  CheckResult& result_;
};

} // namespace

CheckResult proveProgram(const Program& program, const CheckSpec& spec) {
  CheckResult result{.path = program.path, .verdict = Verdict::Proved};
  std::deque<Checker> checkers;
  for (Cpu cpu : spec.cpus.empty() ? std::vector{cpuOf(spec.machine)} : spec.cpus)
    checkers.emplace_back(program, spec, cpu, result);
  forEachInParallel(checkers.size(), [&](size_t index) { checkers[index].proveRoutines(); });
  for (Checker& checker : checkers)
    checker.reportRoutines();
  for (const RoutineResult& routine : result.routines)
    result.verdict = std::max(result.verdict, routine.verdict);
  for (const Finding& finding : result.findings)
    result.verdict = std::max(result.verdict, finding.verdict);
  return result;
}

} // namespace nibproof::prover
