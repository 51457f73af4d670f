// A line on a terminal that says what is being worked on. It appears after a second, and is gone
// when this object is.
#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace nibproof::cli {

class Progress {
public:
  explicit Progress(size_t steps);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// Starts the next step: "checking writer.s".
  void begin(const std::string& activity);

private:
  void draw();

  size_t steps_;
  size_t step_ = 0;
  std::string activity_;
  bool done_ = false;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::thread thread_;
};

} // namespace nibproof::cli
