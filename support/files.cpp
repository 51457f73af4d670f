#include "support/files.h"
#include "support/error.h"

#include <llvm/ADT/ScopeExit.h>
#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <set>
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

std::optional<ImagePath> splitImagePath(const std::string& path) {
  for (size_t colon = path.find(':'); colon != std::string::npos; colon = path.find(':', colon + 1))
    if (llvm::sys::fs::is_regular_file(path.substr(0, colon)) && !llvm::sys::fs::exists(path))
      return ImagePath{path.substr(0, colon), path.substr(colon + 1)};
  return std::nullopt;
}

std::string hostFileOf(const std::string& path) {
  const std::optional<ImagePath> split = splitImagePath(path);
  return split ? split->image : path;
}

static std::optional<ImagePath> mountedPath(const Files& files, const std::string& path) {
  return files.images && !files.overlayOnly ? splitImagePath(path) : std::nullopt;
}

llvm::Expected<std::string> Files::read(const std::string& path, size_t mostMebibytes) const {
  const auto fail = [&](const std::string& reason) {
    return failure(llvm::Twine("cannot read ") + path + ": " + reason);
  };
  llvm::SmallString<256> plain(overlay.empty() ? "" : path);
  llvm::sys::path::remove_dots(plain, true);
  llvm::SmallString<256> real;
  if (overlay.empty() || overlayOnly || llvm::sys::fs::real_path(path, real))
    real = plain;
  for (const std::string& spelling : {path, plain.str().str(), real.str().str()})
    if (const auto entry = overlay.find(spelling); entry != overlay.end())
      return entry->second;
  if (overlayOnly)
    return fail("it is not in the overlay");
  if (const std::optional<ImagePath> mounted = mountedPath(*this, path))
    return images->read(*mounted);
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

llvm::Expected<std::vector<std::string>> Files::list(const std::string& folder) const {
  if (const std::optional<ImagePath> mounted = mountedPath(*this, folder))
    return images->list(*mounted);
  std::set<std::string> names;
  for (const auto& file : overlay)
    if (llvm::StringRef rest = file.first; rest.consume_front(asFolder(folder)))
      names.insert(rest.split('/').first.str());
  const bool inOverlay = !names.empty();
  std::error_code error;
  if (!overlayOnly)
    for (llvm::sys::fs::directory_iterator file(folder.empty() ? "." : folder, error), end;
         !error && file != end; file.increment(error))
      names.insert(llvm::sys::path::filename(file->path()).str());
  if (error && !inOverlay)
    return failure("cannot read the folder " + folder + ": " + error.message());
  return std::vector(names.begin(), names.end());
}

std::vector<std::string> Files::listIfAny(const std::string& folder) const {
  llvm::Expected<std::vector<std::string>> names = list(folder);
  if (names)
    return std::move(*names);
  llvm::consumeError(names.takeError());
  return {};
}

bool Files::isFile(const std::string& path) const {
  if (const std::optional<ImagePath> mounted = mountedPath(*this, path))
    return overlay.contains(path) || images->isFile(*mounted);
  return overlay.contains(path) || (!overlayOnly && llvm::sys::fs::is_regular_file(path));
}

std::string joinPath(llvm::StringRef folder, llvm::StringRef name) {
  llvm::SmallString<128> joined(llvm::sys::path::is_absolute(name) ? "" : folder);
  llvm::sys::path::append(joined, name);
  llvm::sys::path::remove_dots(joined);
  return joined.empty() ? "." : joined.str().str();
}

std::string folderOf(const std::string& path) {
  const std::optional<ImagePath> split = splitImagePath(path);
  return path.substr(0, std::max(path.rfind('/') + 1, split ? split->image.size() + 1 : 0));
}

std::string asFolder(const std::string& path) { return folderOf(path) == path ? path : path + '/'; }

} // namespace nibproof
