#include "lsp/worker.h"

#include "lsp/protocol.h"

#include <csignal>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace nibproof::lsp {

Worker::Worker(llvm::function_ref<std::string()> work) {
  std::array<int, 2> ends{};
  if (::pipe(ends.data()) != 0)
    return;
  const pid_t server = ::getpid();
  process_ = ::fork();
  if (process_ == 0) {
    // A server that is killed runs no destructor.
#ifdef __linux__
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    if (::getppid() != server)
      ::_exit(1);
    // The client must see the server's streams close when the server ends.
    for (int unused : {ends[0], STDIN_FILENO, STDOUT_FILENO})
      ::close(unused);
    ::_exit(writeAll(ends[1], work()) ? 0 : 1);
  }
  ::close(ends[1]);
  descriptor_ = ends[0];
}

Worker::~Worker() {
  if (process_ > 0) {
    ::kill(process_, SIGKILL);
    while (::waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
  if (descriptor_ >= 0)
    ::close(descriptor_);
}

bool Worker::read() {
  std::array<char, 1 << 16> buffer;
  const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
  output_.append(buffer.data(), std::max<ssize_t>(count, 0));
  return count == 0 || (count < 0 && errno != EINTR);
}

} // namespace nibproof::lsp
