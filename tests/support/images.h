// For tests of disk images: seeded data, and MAME's floptool as an outside judge.
#pragma once

#include "tests/support/sandbox.h"

#include <cstdint>

namespace nibproof::test {

std::string randomBytes(size_t count, uint32_t seed);

/// False, after saying that the test is skipped, where floptool is not installed.
bool haveFloptool();

/// Converts a file of the sandbox and gives the new file's bytes, which are all that can be trusted:
/// floptool exits with 0 on damaged sectors too.
std::string floptool(const Sandbox& box, const std::string& fromFormat, const std::string& toFormat,
                     const std::string& in, const std::string& out);

} // namespace nibproof::test
