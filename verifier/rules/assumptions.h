// What a proof takes on trust, besides the user's facts. Whatever hands out a default takes this list and
// enters the default in it, so that none can be used and go unsaid.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace nibproof::rules {

enum class Default : uint8_t {
  Q7Off,
  DriveReady,
  DecimalOff,
  StackLevel,
  AssembledData,
  OwnStores,
  UnknownPointer,
  PageZero,
  WidePointer,
  ValidNibbles,
  TableEnds,
  Banks,
  MonitorWait,
  MonitorText,
  Emulation,
  IwmModeZero,
  OneMegahertz,
  ThreeInchDrive,
  Phase1Meant,
  EndlessMeant,
};

class Assumptions {
public:
  static constexpr uint32_t bit(Default assumption) { return 1U << static_cast<unsigned>(assumption); }

  void use(Default assumption) { defaults_ |= bit(assumption); }
  void useAll(uint32_t bits) { defaults_ |= bits; }
  /// One that is about a particular place: "the routine ends at DONE".
  void use(std::string text) { others_.try_emplace({std::move(text), ""}); }
  /// One that may hold of several things, which are then named together between `before` and `after`.
  void use(std::string before, std::string thing, std::string after) {
    others_[{std::move(before), std::move(after)}].insert(std::move(thing));
  }
  bool used(Default assumption) const { return (defaults_ & bit(assumption)) != 0; }

  bool trusted() const {
    return used(Default::PageZero) || used(Default::WidePointer) || used(Default::ValidNibbles) ||
           used(Default::TableEnds);
  }

  void add(const Assumptions& other);
  std::vector<std::string> texts() const;

private:
  uint32_t defaults_ = 0;
  std::map<std::pair<std::string, std::string>, std::set<std::string>> others_;
};

} // namespace nibproof::rules
