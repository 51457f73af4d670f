#include "verifier/media/nibbles.h"

namespace nibproof::media {

std::vector<Nibble> readNibbles(const BitTrack& track) {
  const size_t size = track.size();
  if (size == 0)
    return {};
  size_t cell = 0;
  while (cell < size)
    cell += track.get(cell) ? 8 : 1;

  std::vector<Nibble> nibbles;
  nibbles.reserve(size / 8 + 1);
  for (cell -= size; cell < size;) {
    if (!track.get(cell)) {
      ++cell;
      continue;
    }
    Nibble nibble{static_cast<uint32_t>(cell)};
    for (const size_t end = cell + 8; cell < end; ++cell)
      nibble.value = nibble.value << 1 | track.get(cell < size ? cell : cell % size);
    if (!nibbles.empty())
      nibbles.back().cells = nibble.cell - nibbles.back().cell;
    nibbles.push_back(nibble);
  }
  if (!nibbles.empty() && nibbles.front().cell + size > nibbles.back().cell + 8)
    nibbles.back().cells = nibbles.front().cell + size - nibbles.back().cell;
  return nibbles;
}

} // namespace nibproof::media
