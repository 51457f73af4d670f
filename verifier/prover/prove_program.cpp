#include "verifier/prover/prove_program.h"

#include "support/parallel.h"
#include "verifier/prover/coverage.h"
#include "verifier/prover/refine/prove.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {

using namespace rules;
using namespace spec;

namespace {

/// Everything for one CPU.
class Checker {
public:
  Checker(const Installed& installed, const CheckSpec& spec, Cpu cpu)
      : routines_(installed, spec, cpu), spec_(spec), map_(routines_.map()) {
    std::vector<Routine*> reported;
    for (Routine& routine : routines_.all())
      if (isOfInterest(routine))
        reported.push_back(&routine);
    proofs_.resize(reported.size());
    forEachInParallel(reported.size(), [&](size_t index) { proofs_[index] = prove(*reported[index]); });
    for (size_t index = 0; index < reported.size(); ++index)
      if (reported[index]->writes)
        addLines(reported[index]->world().record.lines, proofs_[index].result.verdict == Verdict::Proved);
    std::vector<const Routine*> failed;
    for (size_t index = 0; index < reported.size(); ++index)
      if (proofs_[index].result.verdict != Verdict::Proved)
        failed.push_back(reported[index]);
    coverage_ = checkCoverage(routines_, reported, failed);
  }

  void report(CheckResult& result) {
    if (result.lines.empty())
      result.lines = std::move(lines_);
    for (const Routine& routine : routines_.all())
      result.steps += routine.steps;
    for (Proof& proof : proofs_) {
      result.routines.push_back(proof.result);
      for (Finding& finding : proof.findings) {
        finding.routine = proof.result.name;
        add(result, std::move(finding));
      }
    }
    for (Finding& finding : coverage_)
      add(result, std::move(finding));
    if (result.routines.empty() &&
        llvm::none_of(result.findings, [](const Finding& f) { return f.severity == Severity::Error; }))
      add(result, {.rule = Rule::Coverage,
                   .verdict = Verdict::Unproved,
                   .place = map_.place(SourceLoc{}),
                   .message = "nothing to check: no routine touches a disk controller or has a `;@ cycles` "
                              "or `;@ ensures` claim",
                   .help = {"if one should, name it with --entry"}});
  }

private:
  /// Whether the routine has to do with the disk or a claim. One that could not be followed has if its code
  /// looks so.
  bool isOfInterest(const Routine& routine) const {
    if (routine.kind == Routine::Kind::Undeclared || (!routine.writes && !routine.unusable))
      return false;
    if (routine.unusable || routine.world().record.touchedCard ||
        !routine.world().context.seen.claims.empty() || !routine.world().domain.problem.ensures.empty())
      return true;
    return (!routine.writes->complete() || routine.writes->violated() ||
            !routine.writes->holds(Rule::Assume)) &&
           (routine.kind == Routine::Kind::Declared || routines_.looksTimed(routine));
  }

  void addLines(const LineTimings& lines, bool proved) {
    for (const auto& [address, own] : lines) {
      LineTiming& line = lines_[address];
      line.totals.insert(own.totals.begin(), own.totals.end());
      for (size_t index = 0; index < line.registers.size(); ++index)
        line.registers[index] = line.registers[index] | own.registers[index];
      line.proved &= proved;
    }
  }

  static void refuse(Proof& proof, Place place, std::string reason) {
    proof.result.verdict = Verdict::Unproved;
    proof.findings.push_back(
        {.verdict = Verdict::Unproved, .place = std::move(place), .message = std::move(reason)});
  }

  Proof prove(Routine& routine) const {
    const Place place = map_.place(routine.entry.address);
    Proof proof{.result = {.entry = routine.entry.address, .place = place, .cpu = map_.cpu()}};
    if (routine.unusable)
      refuse(proof, place, *routine.unusable);
    else if (const std::optional<uint16_t> address = firstForeignInstruction(routine))
      refuse(proof, map_.place(*address),
             inOtherBank(*address) ? "this is assembled to run outside bank 0, which is not followed"
                                   : "this is assembled for the 65816's native mode, which is not followed");
    else
      proof = conclude(*routine.writes, routine.flow, routines_.assumedOfOthers(routine));
    proof.result.name = routine.entry.name;
    if (spec_.machine != MachineKind::IIgs && routines_.reaches(routine, [](const Instruction& use) {
          return use.namesData() && use.operand == kDiskRegister;
        }))
      adviseIIgs(proof);
    return proof;
  }

  static void adviseIIgs(Proof& proof) {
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

  bool inOtherBank(uint16_t address) const {
    return llvm::any_of(map_.program().segments, [&](const Segment& segment) {
      const uint16_t offset = address - segment.origin;
      return offset < segment.bytes.size() && segment.origin + offset >= kAddresses;
    });
  }

  /// One that was run, but not as it was assembled to be.
  std::optional<uint16_t> firstForeignInstruction(const Routine& routine) const {
    for (unsigned address : routine.world().record.executed.set_bits())
      if (const Statement* line = map_.statement(address);
          inOtherBank(address) ||
          (map_.cpu() == Cpu::W65816 && line != nullptr && line->wideOperand && routine.writes->complete()))
        return address;
    return std::nullopt;
  }

  /// Routines that share code share its findings. Each CPU keeps its own, and the reports fold them.
  void add(CheckResult& result, Finding finding) const {
    finding.cpu = map_.cpu();
    if (llvm::none_of(result.findings, [&](const Finding& old) {
          return old.cpu == finding.cpu && old.rule == finding.rule &&
                 old.place.address == finding.place.address && old.place.line == finding.place.line &&
                 old.message == finding.message;
        }))
      result.findings.push_back(std::move(finding));
  }

  Routines routines_;
  const CheckSpec& spec_;
  const AddressMap& map_;
  std::vector<Proof> proofs_;
  std::vector<Finding> coverage_;
  LineTimings lines_;
};

} // namespace

CheckResult proveProgram(const Program& program, const CheckSpec& spec) {
  CheckResult result{.path = program.path, .verdict = Verdict::Proved};
  const std::vector<Cpu> cpus = spec.cpus.empty() ? std::vector{cpuOf(spec.machine)} : spec.cpus;
  const Installed installed = install(program, spec, cpus.front());
  for (const Entry& entry : spec.entries)
    if (program.statements.empty() && !installed.program.byteAt(entry.address))
      return {.path = program.path, .strayEntry = entry.address};

  std::vector<std::unique_ptr<Checker>> checkers(cpus.size());
  forEachInParallel(cpus.size(), [&](size_t index) {
    checkers[index] = std::make_unique<Checker>(installed, spec, cpus[index]);
  });
  for (const std::unique_ptr<Checker>& checker : checkers)
    checker->report(result);
  for (const RoutineResult& routine : result.routines)
    result.verdict = std::max(result.verdict, routine.verdict);
  for (const Finding& finding : result.findings)
    result.verdict = std::max(result.verdict, finding.verdict);
  return result;
}

} // namespace nibproof::prover
