#include "asm/source/read_file.h"

#include <llvm/ADT/ScopeExit.h>

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace nibproof {

llvm::Expected<std::string> readWholeFile(const std::string& path, size_t mostMebibytes) {
  const auto fail = [&](const std::string& reason) {
    return llvm::createStringError(llvm::inconvertibleErrorCode(),
                                   llvm::Twine("cannot read ") + path + ": " + reason);
  };
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    return fail(std::strerror(errno));
  const auto closer = llvm::make_scope_exit([&] { ::close(descriptor); });
  struct stat status {};
  if (::fstat(descriptor, &status) != 0)
    return fail(std::strerror(errno));

  const size_t limit = mostMebibytes << 20;
  const size_t expected = S_ISREG(status.st_mode) ? status.st_size : 0;
  std::string content;
  for (size_t filled = 0; expected <= limit && filled <= limit;) {
    if (filled == content.size())
      content.resize(std::max(expected + 1, 2 * filled));
    const ssize_t count = ::read(descriptor, content.data() + filled, content.size() - filled);
    if (count < 0 && errno != EINTR)
      return fail(std::strerror(errno));
    if (count == 0) {
      content.resize(filled);
      return content;
    }
    filled += std::max<ssize_t>(count, 0);
  }
  return fail("it is larger than the limit of " + std::to_string(mostMebibytes) + " MiB");
}

} // namespace nibproof
