#include "asm/source/file_set.h"

#include "asm/source/limits.h"
#include "support/decode.h"
#include "support/error.h"
#include "support/files.h"
#include "support/nearest_name.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

namespace nibproof::assembler {
namespace {

using llvm::StringRef;

/// ProDOS allows 64 characters in a path; anything far longer is no file name.
constexpr size_t kLongestName = 1024;
/// How far above the main file the root of its volume is looked for.
constexpr int kMostParents = 4;

/// Tools that copy files off a disk image append the type and load address: MACROS.S#040000.
StringRef withoutTypeSuffix(StringRef name) {
  constexpr size_t kSuffix = 7;
  return name.size() > kSuffix && name[name.size() - kSuffix] == '#' ? name.drop_back(kSuffix) : name;
}

} // namespace

llvm::Expected<uint32_t> FileSet::add(const std::string& path, std::string bytes) {
  std::string text = decodeSource(std::move(bytes));
  if (looksBinary(text))
    return failure(path + " is not source text: it holds NULs or other control characters");
  totalSize_ += text.size();
  if (totalSize_ > limits::kSourceMebibytes << 20)
    return failure(path + " takes the source past the limit of " + llvm::Twine(limits::kSourceMebibytes) +
                   " MiB");
  files_.push_back({path, std::move(text)});
  return static_cast<uint32_t>(files_.size() - 1);
}

std::vector<SourceFile> FileSet::take() {
  return {std::make_move_iterator(files_.begin()), std::make_move_iterator(files_.end())};
}

bool FileSet::isInStdlib(uint32_t file) {
  while (inStdlib_.size() <= file)
    inStdlib_.push_back(
        llvm::sys::fs::equivalent(folderOf(files_[inStdlib_.size()].path) + ".", stdlibFolder()));
  return inStdlib_[file];
}

std::vector<std::string> FileSet::searchFolders(uint32_t from) const {
  std::vector<std::string> folders = {folderOf(files_[0].path), folderOf(files_[from].path)};
  const std::string stdlib = asFolder(stdlibFolder());
  // The library's files mean each other, not a user's file of the same name.
  if (folders[1] == stdlib)
    std::swap(folders[0], folders[1]);
  for (const std::string& folder : options_.includeDirs)
    folders.push_back(asFolder(folder));
  if (!stdlib.empty())
    folders.push_back(stdlib);
  return folders;
}

std::vector<FileSet::Candidate> FileSet::candidates(StringRef name, uint32_t from) const {
  std::vector<std::string> folders = searchFolders(from);
  std::vector<Candidate> result;
  const bool absolute = name.consume_front("/");
  if (absolute)
    result.push_back({"/", name});
  // A name with a folder in it was relative to a ProDOS prefix or volume, which may lie further up.
  if (name.contains('/')) {
    std::string parent = folders[0];
    for (int level = 0; level < kMostParents; ++level)
      folders.push_back(parent += "../");
  }
  // Of /VOLUME/A/B, the copy may have kept VOLUME/A/B, A/B or only B.
  for (; !name.empty(); name = absolute ? name.split('/').second : "")
    for (const std::string& folder : folders)
      result.push_back({folder, name});
  return result;
}

const std::vector<std::string>& FileSet::namesIn(const std::string& folder) {
  const auto [entry, isNew] = folders_.try_emplace(folder);
  if (isNew)
    entry->second = options_.files.listIfAny(folder);
  return entry->second;
}

/// Gives the path as it is spelt on disk, or an empty one.
llvm::Expected<std::string> FileSet::matchCase(std::string folder, StringRef relative) {
  if (std::string path = folder + relative.str(); options_.files.isFile(path))
    return path;
  while (!relative.empty()) {
    const auto [part, rest] = relative.split('/');
    std::vector<StringRef> matches;
    for (const std::string& name : namesIn(folder))
      if (withoutTypeSuffix(name).equals_insensitive(part) &&
          rest.empty() == options_.files.isFile(folder + name))
        matches.emplace_back(name);
    if (part == "." || part == ".." || llvm::is_contained(matches, part))
      matches = {part};
    if (matches.empty())
      return "";
    if (matches.size() > 1)
      return failure("'" + part + "' could be " + folder + matches[0] + " or " + folder + matches[1]);
    folder += matches[0];
    if (!rest.empty())
      folder += '/';
    relative = rest;
  }
  return options_.files.isFile(folder) ? folder : "";
}

llvm::Expected<std::string> FileSet::search(StringRef name, uint32_t from,
                                            std::span<const std::string_view> spellings) {
  std::string itself;
  // Periods at the end of a name are lost on the way through Windows.
  std::vector<Candidate> places = candidates(name, from);
  if (const StringRef trimmed = name.rtrim('.'); trimmed != name)
    llvm::append_range(places, candidates(trimmed, from));
  // 4/NAME or 4:NAME goes by one of GS/OS's numbered prefixes, for which the folders searched stand in.
  if (const StringRef rest = name.ltrim("0123456789"); rest != name && rest.find_first_of("/:") == 0)
    llvm::append_range(places, candidates(rest.drop_front(), from));
  for (const Candidate& candidate : places) {
    const size_t base = candidate.name.rfind('/') + 1;
    for (const std::string_view spelling : spellings) {
      std::string spelt(spelling);
      spelt.replace(spelt.find('%'), 1, candidate.name.substr(base));
      auto path = matchCase(candidate.folder, candidate.name.take_front(base).str() + spelt);
      // A seek.s that says PUT SEEK means the library's.
      if (path && *path == files_[from].path)
        itself = *path;
      else if (!path || !path->empty())
        return path;
    }
  }
  return itself;
}

llvm::Expected<std::optional<uint32_t>> FileSet::find(StringRef name, uint32_t from,
                                                      std::span<const std::string_view> spellings) {
  if (name.size() > kLongestName)
    return std::nullopt;
  std::pair key(from, name.str());
  if (const auto entry = found_.find(key); entry != found_.end())
    return entry->second;
  auto path = search(name, from, spellings);
  if (!path)
    return path.takeError();
  if (path->empty())
    return found_[key] = std::nullopt;
  const auto known = llvm::find_if(files_, [&](const SourceFile& file) { return file.path == *path; });
  if (known != files_.end())
    return found_[key] = static_cast<uint32_t>(known - files_.begin());
  auto bytes = options_.files.read(*path, limits::kSourceMebibytes);
  if (!bytes)
    return bytes.takeError();
  auto index = add(*path, std::move(*bytes));
  if (!index)
    return index.takeError();
  return found_[key] = *index;
}

std::string FileSet::hint(StringRef name, uint32_t from) {
  NearestName nearest(llvm::sys::path::filename(name));
  for (const std::string& folder : searchFolders(from)) {
    for (const std::string& file : namesIn(folder)) {
      nearest.consider(file);
      nearest.consider(StringRef(file).rsplit('.').first);
    }
  }
  return nearest.hint();
}

} // namespace nibproof::assembler
