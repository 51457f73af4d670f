// Work in a process of its own. Killing it is how a proof is cancelled, and the server keeps none of the
// memory that a proof takes.
#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <string>
#include <sys/types.h>

namespace nibproof::lsp {

class Worker {
public:
  /// Starts at once. The caller must have no other threads.
  explicit Worker(llvm::function_ref<std::string()> work);
  ~Worker();
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  /// To wait on; negative if the process could not be started.
  int descriptor() const { return descriptor_; }
  /// Takes what has come. Gives true once there is no more; the output is then whole, unless the work failed.
  bool read();
  const std::string& output() const { return output_; }

private:
  pid_t process_ = -1;
  int descriptor_ = -1;
  std::string output_;
};

} // namespace nibproof::lsp
