#include "support/write_file.h"

#include "support/error.h"
#include "support/files.h"

#include <llvm/Support/raw_ostream.h>

#include <cerrno>
#include <climits>
#include <cstring>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace nibproof {
namespace {

llvm::Error cannotWrite(const std::string& path, const char* reason) {
  return failure(llvm::Twine("cannot write ") + path + ": " + reason);
}

// The functions below give 0 or an errno value.

int writeAll(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = ::write(descriptor, content.data(), content.size());
    if (written < 0 && errno != EINTR)
      return errno;
    if (written > 0)
      content.remove_prefix(written);
  }
  return 0;
}

/// With `sync`, the bytes are on the medium before it returns, so that a rename cannot outlive them in a
/// crash.
int writeAndClose(int descriptor, std::string_view content, bool sync = false) {
  int cause = writeAll(descriptor, content);
  if (cause == 0 && sync && ::fsync(descriptor) != 0 && errno != EINVAL && errno != ENOTSUP)
    cause = errno;
  return ::close(descriptor) != 0 && cause == 0 ? errno : cause;
}

/// Unlike realpath, this also follows a link whose target does not exist yet.
std::string followLinks(std::string path) {
  constexpr int kMostLinks = 40;
  char target[PATH_MAX];
  for (int link = 0; link < kMostLinks; ++link) {
    const ssize_t size = ::readlink(path.c_str(), target, sizeof target);
    if (size <= 0)
      break;
    path = (target[0] == '/' ? "" : folderOf(path)) + std::string(target, size);
  }
  return path;
}

int replace(const std::string& path, std::string_view content, const struct stat* old) {
  std::string temporary;
  int descriptor = -1;
  for (int attempt = 0; descriptor < 0; ++attempt) {
    temporary = folderOf(path) + ".nibproof-" + std::to_string(::getpid()) + '-' + std::to_string(attempt);
    descriptor = ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0 && errno != EEXIST)
      return errno;
  }
  if (old != nullptr)
    ::fchmod(descriptor, old->st_mode & 0777);
  int cause = writeAndClose(descriptor, content, true);
  if (cause == 0 && ::rename(temporary.c_str(), path.c_str()) != 0)
    cause = errno;
  if (cause != 0)
    ::unlink(temporary.c_str());
  return cause;
}

int store(const std::string& path, std::string_view content) {
  if (path == "-" || path == "/dev/stdout") {
    llvm::outs().flush();
    return writeAll(STDOUT_FILENO, content);
  }
  if (path == "/dev/stderr")
    return writeAll(STDERR_FILENO, content);
  struct stat old {};
  if (::stat(path.c_str(), &old) != 0)
    return errno == ENOENT ? replace(followLinks(path), content, nullptr) : errno;
  if (S_ISREG(old.st_mode))
    return ::access(path.c_str(), W_OK) != 0 ? errno : replace(followLinks(path), content, &old);
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
  return descriptor < 0 ? errno : writeAndClose(descriptor, content);
}

} // namespace

llvm::Error writeFile(const std::string& path, std::string_view content) {
  if (splitImagePath(path))
    return cannotWrite(path, "only `nibproof disk put` writes inside a disk image");
  if (const int cause = store(path, content))
    return cannotWrite(path == "-" ? "standard output" : path, std::strerror(cause));
  return llvm::Error::success();
}

llvm::Error writeFile(const std::string& path, std::span<const uint8_t> content) {
  return writeFile(path, std::string_view(reinterpret_cast<const char*>(content.data()), content.size()));
}

llvm::Error refuseToOverwrite(const std::string& output, std::span<const std::string> inputs) {
  struct stat out {};
  if (output == "-" || ::stat(output.c_str(), &out) != 0 || !S_ISREG(out.st_mode))
    return llvm::Error::success();
  for (const std::string& input : inputs) {
    struct stat in {};
    if (::stat(hostFileOf(input).c_str(), &in) == 0 && in.st_dev == out.st_dev && in.st_ino == out.st_ino)
      return cannotWrite(output, ("that would overwrite the input " + input).c_str());
  }
  return llvm::Error::success();
}

} // namespace nibproof
