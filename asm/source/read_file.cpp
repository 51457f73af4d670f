#include "asm/source/read_file.h"

#include <llvm/ADT/ScopeExit.h>

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

namespace nibproof {

/// Asks for the pages of a large buffer all at once, which is far cheaper than a fault for each.
static void prefault([[maybe_unused]] std::string& buffer) {
#ifdef MADV_POPULATE_WRITE
  const size_t page = ::sysconf(_SC_PAGESIZE);
  const size_t toBoundary = -reinterpret_cast<uintptr_t>(buffer.data()) % page;
  if (buffer.capacity() > 16 * page)
    ::madvise(buffer.data() + toBoundary, (buffer.capacity() - toBoundary) / page * page,
              MADV_POPULATE_WRITE);
#endif
}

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
  content.reserve(std::min(expected, limit) + 1);
  prefault(content);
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
