// Times whole processes. Each area keeps its cases in one file of this folder:
//
//   const Case writer("check/writer", [](Bench& bench) {
//     const Timing timing = bench.time(nibproof({"check", bench.write("w.s", source)}));
//     bench.report("time", timing.milliseconds, "ms", AtMost{50});
//   });
#pragma once

#include "tests/support/sandbox.h"

#include <string>
#include <vector>

namespace nibproof::bench {

struct Command {
  std::vector<std::string> words; ///< The first is looked for on PATH.
  int status = 0;                 ///< Any other exit status fails the case.
};

Command nibproof(std::vector<std::string> arguments, int status = 0);

struct Timing {
  double milliseconds = 0;  ///< The median wall-clock time, from start to exit.
  double peakMegabytes = 0; ///< Resident, in millions of bytes.
  std::string out;          ///< What the command printed.
};

struct AtMost {
  double limit;
};
struct AtLeast {
  double limit;
};

/// A scratch folder, in which the commands run. A case fails by throwing.
class Bench : public test::Sandbox {
public:
  /// Runs the commands in turn, round after round, so that each meets the same noise.
  std::vector<Timing> compare(const std::vector<Command>& commands) const;
  Timing time(const Command& command) const { return compare({command})[0]; }

  static void report(const std::string& what, double figure, const char* unit);
  static void report(const std::string& what, double figure, const char* unit, AtMost target);
  static void report(const std::string& what, double figure, const char* unit, AtLeast target);
};

/// Registers a case; define it at namespace scope.
struct Case {
  Case(const char* caseName, void (*action)(Bench&));

  const char* name;
  void (*run)(Bench&);
};

} // namespace nibproof::bench
