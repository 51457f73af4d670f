#include "verifier/prover/refine/blame.h"

#include "verifier/prover/exec/slot_inference.h"

#include <llvm/ADT/DenseSet.h>

namespace nibproof::prover {
namespace {

constexpr size_t kRecentNodes = 12;

} // namespace

Blame blame(const World& world, const Occurrence& occurrence, Reach reach) {
  std::vector<VarId> vars;
  llvm::DenseSet<VarId> seenVars{0};
  const auto add = [&](VarId var) {
    if (seenVars.insert(var).second)
      vars.push_back(var);
  };
  for (Value value : occurrence.involved)
    add(value.var);

  std::vector<TrailId> nodes{occurrence.trail};
  llvm::DenseSet<TrailId> seenNodes{0};
  const size_t most = reach == Reach::Involved ? 0 : reach == Reach::Recent ? kRecentNodes : SIZE_MAX;
  for (size_t i = 0; i < nodes.size() && i < most; ++i) {
    const Trail::Node& node = world.domain.trail[nodes[i]];
    add(node.var);
    for (TrailId before : node.before)
      if (seenNodes.insert(before).second)
        nodes.push_back(before);
  }

  Blame result;
  for (size_t i = 0; i < vars.size(); ++i) {
    const VarId id = vars[i];
    const Variable& variable = world.domain.values.variable(id);
    if (variable.kind == Variable::Kind::Fetched && subjectOf(world.domain, id)) {
      result.inputs.push_back(id);
      continue;
    }
    switch (variable.kind) {
    case Variable::Kind::Input:
      if (id != world.domain.inputs.slot())
        result.inputs.push_back(id);
      break;
    case Variable::Kind::Latch:
    case Variable::Kind::Hardware:
      result.device = result.device.value_or(variable.address);
      break;
    case Variable::Kind::Returned:
      result.call = result.call.value_or(variable.address);
      break;
    case Variable::Kind::Blurred:
      result.cells.insert(variable.address);
      break;
    case Variable::Kind::Widened:
      result.loops.insert(variable.address);
      break;
    case Variable::Kind::Merged:
      result.merged = true;
      break;
    case Variable::Kind::Computed:
    case Variable::Kind::Chosen:
    case Variable::Kind::Fetched:
      result.combinations.insert(variable.address);
      break;
    case Variable::Kind::Sense:
    case Variable::Kind::Status:
      break;
    }
    for (const Source& source : world.domain.values.sources(id)) {
      add(source.when);
      add(source.value.var);
    }
  }
  return result;
}

} // namespace nibproof::prover
