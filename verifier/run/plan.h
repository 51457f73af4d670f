// A RunRequest with its labels resolved, its numbers checked and its files read.
#pragma once

#include "verifier/run/expectations.h"
#include "verifier/spec/parse.h"

namespace nibproof::run {

struct RunPlan {
  /// About eight minutes of an Apple II's time: enough to format, write and read a whole disk.
  static constexpr uint64_t kDefaultCycleLimit = 500'000'000;

  struct Call {
    std::string name;
    uint16_t address = 0;
    std::vector<Fact> facts; ///< Made to hold just before this call.
  };

  machine::MachineConfig config;
  bool protectedBefore = false; ///< Whether the disk was so before `write-protect`.
  std::vector<Cpu> cpus;
  std::vector<Segment> loads;
  std::vector<Fact> facts; ///< About memory and switches: made to hold once, at the start.
  std::vector<Call> calls;
  uint64_t cycleLimit = kDefaultCycleLimit;
  std::vector<spec::Range> dumps;
  std::string savePath;
  bool replacesImage = false; ///< A file is at `savePath` that is not the disk which the run starts with.
  std::vector<Expectation> expectations;
};

/// Reports every mistake, each at its place.
llvm::Expected<RunPlan> planRun(const Program& program, const spec::RunRequest& request);

} // namespace nibproof::run
