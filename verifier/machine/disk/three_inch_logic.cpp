#include "verifier/machine/disk/three_inch_logic.h"

namespace nibproof::machine {

using namespace media;

namespace {

constexpr Ticks kStepTime = milliseconds(12);
constexpr unsigned kTachometerPulsesPerTurn = 60;
constexpr std::array<unsigned, 5> kZoneRpm = {394, 429, 472, 525, 590};

/// Each is named for what a 1 means.
enum class Status : uint8_t {
  Outward = 0x0,
  LowerHeadData = 0x1,
  NoDisk = 0x2,
  UpperHeadData = 0x3,
  NotStepping = 0x4,
  Writable = 0x6,
  SpindleOff = 0x8,
  TwoSided = 0x9,
  OffTrackZero = 0xA,
  NotReady = 0xB,
  DiskSwitched = 0xC,
  Tachometer = 0xE,
};

enum class Command : uint8_t {
  Inward = 0x0,
  Outward = 0x1,
  ClearSwitched = 0x3,
  Step = 0x4,
  SpindleOn = 0x8,
  SpindleOff = 0x9,
  Eject = 0xD,
};

unsigned trackOf(const Drive& drive) { return drive.position() / 2; }

} // namespace

unsigned ThreeInchLogic::selector(unsigned phases, bool sel) {
  const auto line = [&](unsigned phase) { return phases >> phase & 1; };
  return line(1) << 3 | line(0) << 2 | (sel ? 2 : 0) | line(2);
}

std::optional<unsigned> ThreeInchLogic::side(unsigned selector) {
  const auto status = static_cast<Status>(selector);
  if (status != Status::LowerHeadData && status != Status::UpperHeadData)
    return std::nullopt;
  return status == Status::UpperHeadData ? 1 : 0;
}

bool ThreeInchLogic::status(unsigned selector, const Drive& drive, Ticks now) const {
  switch (static_cast<Status>(selector)) {
  case Status::Outward:
    return outward_;
  case Status::LowerHeadData:
  case Status::UpperHeadData:
    return spinning_ && drive.readLine();
  case Status::NoDisk:
    return !drive.loaded();
  case Status::NotStepping:
    return now >= stepDoneAt_;
  case Status::Writable:
    return drive.loaded() && !drive.writeProtected();
  case Status::SpindleOff:
    return !spinning_;
  case Status::TwoSided:
    return true;
  case Status::OffTrackZero:
    return trackOf(drive) != 0;
  case Status::NotReady:
    return !upToSpeed(now) || now < stepDoneAt_;
  case Status::DiskSwitched:
    return switched_;
  case Status::Tachometer: {
    const uint64_t edgesPerMinute =
        uint64_t{2} * kTachometerPulsesPerTurn * kZoneRpm[threeInchZone(trackOf(drive))];
    return spinning_ && now * edgesPerMinute / milliseconds(60'000) % 2 != 0;
  }
  }
  return false; // No SuperDrive, and a drive is present.
}

void ThreeInchLogic::command(unsigned selector, Drive& drive, Ticks now) {
  switch (static_cast<Command>(selector)) {
  case Command::Inward:
  case Command::Outward:
    outward_ = static_cast<Command>(selector) == Command::Outward;
    break;
  case Command::ClearSwitched:
    switched_ = false;
    break;
  case Command::Step:
    if (outward_ ? trackOf(drive) > 0 : trackOf(drive) + 1 < kThreeInchTracks)
      drive.moveTo(outward_ ? drive.position() - 2 : drive.position() + 2);
    stepDoneAt_ = now + kStepTime;
    break;
  case Command::SpindleOn:
    if (!spinning_)
      upToSpeedAt_ = now + kSpinUp;
    spinning_ = drive.loaded();
    break;
  case Command::SpindleOff:
    spinning_ = false;
    break;
  case Command::Eject:
    switched_ = switched_ || drive.loaded();
    spinning_ = false;
    drive.eject();
    break;
  }
}

} // namespace nibproof::machine
