// "Did you mean": the known name closest to a mistyped one.
//
//   NearestName nearest("entyr");
//   for (auto& key : keys) nearest.consider(key);
//   message += nearest.hint();
#pragma once

#include <string>
#include <string_view>

namespace nibproof {

class NearestName {
public:
  explicit NearestName(std::string_view wrong);

  void consider(std::string_view candidate);
  /// Empty when no candidate was close. Letter case is ignored, and a swapped pair is one slip.
  const std::string& best() const { return best_; }
  /// "; did you mean 'entry'?", or empty.
  std::string hint() const;

private:
  std::string wrong_;
  std::string best_;
  size_t slipsToBeat_;
};

} // namespace nibproof
