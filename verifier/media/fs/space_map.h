// Which sectors or blocks of a volume are free, and which file has each of the others.
#pragma once

#include "verifier/media/fs/sector_store.h"

#include <functional>

namespace nibproof::media {

class SpaceMap {
public:
  /// `nameOf` gives "block 7" or "track 3 sector 1".
  SpaceMap(SectorStore& store, std::string noun, std::function<std::string(unsigned)> nameOf)
      : store_(store), noun_(std::move(noun)), nameOf_(std::move(nameOf)) {}

  /// Starts again from the volume's own map.
  void reset(std::vector<bool> free);
  bool isFree(unsigned unit) const { return free_[unit]; }
  size_t freeCount() const { return std::count(free_.begin(), free_.end(), true); }

  /// Fails if the map calls one of them free, or it has another owner.
  void claim(std::span<const unsigned> units, const std::string& owner);
  void release(std::span<const unsigned> units);
  /// The first `count` free ones in `order`. If there are too few, it fails and gives none.
  std::vector<unsigned> take(size_t count, std::span<const unsigned> order);

private:
  SectorStore& store_;
  std::string noun_;
  std::function<std::string(unsigned)> nameOf_;
  std::vector<bool> free_;
  std::map<unsigned, std::string> owners_;
};

} // namespace nibproof::media
