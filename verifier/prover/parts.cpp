#include "verifier/prover/parts.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::prover {
namespace {

constexpr size_t kLongestPrelude = 32;

} // namespace

std::optional<Parts> findParts(const Survey& survey, const AddressMap& map, const spec::CheckSpec& spec,
                               uint16_t entry) {
  const auto claimed = [&](uint16_t address) {
    return llvm::any_of(spec.claims, [&](const spec::CycleClaim& claim) { return claim.from == address; });
  };
  const auto useAt = [&](uint16_t address) {
    return spec.forAnotherCard(address) ? DiskUse::None : diskUse(map, map.instruction(address));
  };
  std::map<uint16_t, bool> known;
  const auto isPart = [&](uint16_t callee) {
    const auto [place, isNew] = known.try_emplace(callee, false);
    if (const llvm::BitVector reach = isNew ? survey.reach(callee) : llvm::BitVector();
        isNew && reach.count() <= kLargestDriver && !reach[entry])
      for (unsigned address : reach.set_bits())
        place->second |= useAt(address) != DiskUse::None || claimed(address);
    return place->second;
  };

  Parts parts;
  for (std::vector<uint16_t> pending{entry}; !pending.empty();) {
    const uint16_t address = pending.back();
    pending.pop_back();
    if (!map.holds(address) || parts.rest[address])
      continue;
    if (claimed(address))
      return std::nullopt;
    if (useAt(address) == DiskUse::Write)
      parts.preludes.push_back(survey.straightRunTo(address, kLongestPrelude));
    parts.rest.set(address);
    const Instruction instruction = map.instruction(address);
    parts.restIsTimed |= useAt(address) != DiskUse::None;
    for (uint16_t next : survey.ledToBy(instruction))
      if (!survey.callees().contains(next) || !isPart(next))
        pending.push_back(next);
  }
  for (const auto& [callee, part] : known)
    if (part)
      parts.entries.push_back(callee);
  return parts;
}

} // namespace nibproof::prover
