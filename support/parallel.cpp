#include "support/parallel.h"

#include <llvm/Support/Threading.h>

#include <atomic>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace nibproof {
namespace {

/// The cores on which no thread of ours is at work. Below zero for a while, when a caller takes its core
/// back.
std::atomic<int>& idleCores() {
  static std::atomic<int> idle(static_cast<int>(llvm::hardware_concurrency().compute_thread_count()) - 1);
  return idle;
}

bool claimCore() {
  for (int idle = idleCores(); idle > 0;)
    if (idleCores().compare_exchange_weak(idle, idle - 1))
      return true;
  return false;
}

class Team {
public:
  Team(size_t count, llvm::function_ref<void(size_t)> work) : count_(count), work_(work) {}

  void run() {
    takeWork();
    ++idleCores();
    // No helper is hired once the last index is taken, but one may be on its way in.
    for (std::thread helper = dismiss(); helper.joinable(); helper = dismiss())
      helper.join();
    --idleCores();
  }

private:
  void takeWork() {
    for (size_t index = next_++; index < count_; index = next_++) {
      // Asked before each piece, since another team may have finished meanwhile.
      if (next_ < count_ && claimCore())
        hire();
      work_(index);
    }
  }

  void hire() {
    const std::lock_guard lock(mutex_);
    try {
      helpers_.emplace_back([this] {
        takeWork();
        ++idleCores();
      });
    } catch (const std::system_error&) {
      ++idleCores(); // The system allows no more threads, so this one does the work.
    }
  }

  std::thread dismiss() {
    const std::lock_guard lock(mutex_);
    if (helpers_.empty())
      return {};
    std::thread helper = std::move(helpers_.back());
    helpers_.pop_back();
    return helper;
  }

  size_t count_;
  llvm::function_ref<void(size_t)> work_;
  std::atomic<size_t> next_ = 0;
  std::mutex mutex_;
  std::vector<std::thread> helpers_;
};

} // namespace

void forEachInParallel(size_t count, llvm::function_ref<void(size_t)> work) {
  if (count == 1)
    work(0);
  else
    Team(count, work).run();
}

} // namespace nibproof
