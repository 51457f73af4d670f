// Where tests find the checkout, the built command and the published listings.
#pragma once

#include <optional>
#include <string>

namespace nibproof::test {

std::string projectPath(const std::string& relative);
std::string buildPath(const std::string& relative);
std::string commandPath();

/// A file in the `shared` folder beside the checkout, which holds other people's listings.
/// Where it is absent this prints that the test is skipped and gives nothing.
std::optional<std::string> sharedPath(const std::string& relative);

} // namespace nibproof::test
