// bench [FILTER]...: runs the cases whose names hold any of the filters, or all of them.
#include "tests/bench/bench.h"

#include "tests/support/paths.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstring>
#include <fcntl.h>
#include <spawn.h>
#include <stdexcept>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

extern char** environ;

namespace nibproof::bench {
namespace {

using Clock = std::chrono::steady_clock;

constexpr size_t kFewestRounds = 3;
constexpr size_t kMostRounds = 301;
constexpr auto kTimeForRounds = std::chrono::seconds(3);
constexpr const char* kOutput = ".bench-output";
constexpr const char* kPeak = ".bench-peak";
constexpr const char* kMeasureFlag = "--peak-memory-of";

std::vector<const Case*>& cases() {
  static std::vector<const Case*> all;
  return all;
}

/// Gives the exit status, or -1.
int spawn(char* const* words, const char* output, rusage* usage) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (output != nullptr) {
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output, O_WRONLY | O_CREAT | O_TRUNC, 0666);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  }
  pid_t child = 0;
  const int failure = posix_spawnp(&child, words[0], &actions, nullptr, words, environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  return failure == 0 && wait4(child, &status, 0, usage) == child && WIFEXITED(status) ? WEXITSTATUS(status)
                                                                                       : -1;
}

double millisecondsOf(Command command, const char* output) {
  std::vector<char*> words(command.words.size() + 1);
  std::transform(command.words.begin(), command.words.end(), words.begin(),
                 [](std::string& word) { return word.data(); });
  const auto start = Clock::now();
  const int status = spawn(words.data(), output, nullptr);
  const std::chrono::duration<double, std::milli> taken = Clock::now() - start;
  if (status != command.status)
    throw std::runtime_error(command.words[0] + " gave status " + std::to_string(status) + "\n" +
                             test::readFile(output));
  return taken.count();
}

/// A child's peak starts at its parent's, so it is measured from a fresh, small copy of this program.
int measurePeak(char** words) {
  rusage usage{};
  const int status = spawn(words, nullptr, &usage);
  if (std::FILE* file = std::fopen(kPeak, "w")) {
    std::fprintf(file, "%ld", usage.ru_maxrss);
    std::fclose(file);
  }
  return status;
}

void print(const std::string& what, double figure, const char* unit, const char* relation, double limit,
           bool met) {
  std::printf("  %-52s %10.2f %-6s", what.c_str(), figure, unit);
  if (relation != nullptr)
    std::printf(" target: %s %g%s", relation, limit, met ? "" : "  MISSED");
  std::printf("\n");
  std::fflush(stdout);
}

int runCases(const std::vector<std::string>& filters) {
  std::sort(cases().begin(), cases().end(),
            [](const Case* a, const Case* b) { return std::strcmp(a->name, b->name) < 0; });
  int ran = 0;
  int failed = 0;
  for (const Case* entry : cases()) {
    const auto matches = [&](const std::string& filter) { return test::contains(entry->name, filter); };
    if (!filters.empty() && std::none_of(filters.begin(), filters.end(), matches))
      continue;
    std::printf("%s\n", entry->name);
    ++ran;
    try {
      Bench bench;
      if (chdir(bench.path("").c_str()) != 0)
        throw std::runtime_error("cannot enter the scratch folder");
      entry->run(bench);
    } catch (const std::exception& error) {
      std::printf("  failed: %s\n", error.what());
      ++failed;
    }
  }
  if (ran == 0) {
    std::printf("no case has such a name; they are:\n");
    for (const Case* entry : cases())
      std::printf("  %s\n", entry->name);
  }
  return ran == 0 || failed != 0 ? 1 : 0;
}

} // namespace

Case::Case(const char* caseName, void (*action)(Bench&)) : name(caseName), run(action) {
  cases().push_back(this);
}

Command nibproof(std::vector<std::string> arguments, int status) {
  arguments.insert(arguments.begin(), test::commandPath());
  return {std::move(arguments), status};
}

std::vector<Timing> Bench::compare(const std::vector<Command>& commands) const {
  std::vector<Timing> timings;
  // This first run also warms the caches.
  for (Command command : commands) {
    command.words.insert(command.words.begin(), {NIBPROOF_BENCH_PATH, kMeasureFlag});
    millisecondsOf(command, kOutput);
    timings.push_back({0, std::stod(read(kPeak)) * 1024 / 1e6, read(kOutput)});
  }
  std::vector<std::vector<double>> samples(commands.size());
  const auto deadline = Clock::now() + kTimeForRounds;
  for (size_t round = 0; round < kFewestRounds || (round < kMostRounds && Clock::now() < deadline); ++round)
    for (size_t index = 0; index < commands.size(); ++index)
      samples[index].push_back(millisecondsOf(commands[index], "/dev/null"));
  for (size_t index = 0; index < commands.size(); ++index) {
    std::sort(samples[index].begin(), samples[index].end());
    timings[index].milliseconds = samples[index][samples[index].size() / 2];
  }
  return timings;
}

void Bench::report(const std::string& what, double figure, const char* unit) {
  print(what, figure, unit, nullptr, 0, true);
}

void Bench::report(const std::string& what, double figure, const char* unit, AtMost target) {
  print(what, figure, unit, "at most", target.limit, figure <= target.limit);
}

void Bench::report(const std::string& what, double figure, const char* unit, AtLeast target) {
  print(what, figure, unit, "at least", target.limit, figure >= target.limit);
}

} // namespace nibproof::bench

int main(int argc, char** argv) {
  using namespace nibproof::bench;
  if (argc > 2 && std::strcmp(argv[1], kMeasureFlag) == 0)
    return measurePeak(argv + 2);
  return runCases({argv + 1, argv + argc});
}
