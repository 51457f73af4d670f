#include "cli/progress.h"

#include "support/text.h"

#include <llvm/Support/Process.h>
#include <llvm/Support/raw_ostream.h>

namespace nibproof::cli {

Progress::Progress(size_t steps) : steps_(steps) {
  if (llvm::sys::Process::StandardErrIsDisplayed())
    thread_ = std::thread([this] { draw(); });
}

Progress::~Progress() {
  if (!thread_.joinable())
    return;
  {
    const std::lock_guard lock(mutex_);
    done_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Progress::begin(const std::string& activity) {
  const std::lock_guard lock(mutex_);
  ++step_;
  activity_ = activity;
}

void Progress::draw() {
  // A line that wrapped could not be rubbed out.
  constexpr size_t kWidth = 70;
  std::unique_lock lock(mutex_);
  size_t drawn = 0;
  for (unsigned seconds = 1; !wake_.wait_for(lock, std::chrono::seconds(1), [&] { return done_; });
       ++seconds) {
    const std::string count = steps_ > 1 ? std::to_string(step_) + "/" + std::to_string(steps_) + ", " : "";
    std::string line =
        printable(("[" + count + std::to_string(seconds) + " s] " + activity_).substr(0, kWidth));
    drawn = std::max(drawn, line.size());
    line.resize(drawn, ' ');
    llvm::errs() << '\r' + line;
  }
  if (drawn != 0)
    llvm::errs() << '\r' + std::string(drawn, ' ') + '\r';
}

} // namespace nibproof::cli
