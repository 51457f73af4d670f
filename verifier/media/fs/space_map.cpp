#include "verifier/media/fs/space_map.h"

#include "support/text.h"

namespace nibproof::media {

void SpaceMap::reset(std::vector<bool> free) {
  free_ = std::move(free);
  owners_.clear();
}

void SpaceMap::claim(std::span<const unsigned> units, const std::string& owner) {
  for (const unsigned unit : units) {
    if (store_.failed())
      return;
    if (free_[unit])
      store_.fail(nameOf_(unit) + " belongs to " + owner + " but is marked free");
    else if (const auto [first, isNew] = owners_.try_emplace(unit, owner); !isNew)
      store_.fail(nameOf_(unit) + " belongs to both " + first->second + " and " + owner);
  }
}

void SpaceMap::release(std::span<const unsigned> units) {
  for (const unsigned unit : units)
    free_[unit] = true;
}

std::vector<unsigned> SpaceMap::take(size_t count, std::span<const unsigned> order) {
  std::vector<unsigned> units;
  for (const unsigned unit : order)
    if (free_[unit] && units.size() < count)
      units.push_back(unit);
  if (units.size() < count)
    store_.fail("the disk is full: it needs " + counted(count, noun_) + " and has " +
                std::to_string(units.size()) + " free");
  if (store_.failed())
    return {};
  for (const unsigned unit : units)
    free_[unit] = false;
  return units;
}

} // namespace nibproof::media
