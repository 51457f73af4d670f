#include "tests/support/images.h"

#include <cstdio>
#include <random>
#include <stdexcept>

namespace nibproof::test {

std::string randomBytes(size_t count, uint32_t seed) {
  std::mt19937 random(seed);
  std::string bytes(count, 0);
  for (char& byte : bytes)
    byte = static_cast<char>(random() >> 24);
  return bytes;
}

bool haveFloptool() {
  static const bool found = Sandbox().shell("command -v floptool").status == 0;
  if (!found)
    std::puts("skipped: this test needs floptool, from MAME's tools (Debian: mame-tools)");
  return found;
}

std::string floptool(const Sandbox& box, const std::string& fromFormat, const std::string& toFormat,
                     const std::string& in, const std::string& out) {
  const Outcome outcome =
      box.shell("floptool flopconvert " + fromFormat + " " + toFormat + " " + in + " " + out);
  if (outcome.status != 0)
    throw std::runtime_error("floptool refused " + in + ": " + outcome.out + outcome.err);
  return box.read(out);
}

} // namespace nibproof::test
