// The files of one assembly: each is found, read and decoded once, however many passes use it.
#pragma once

#include "asm/program/assembly.h"

#include <llvm/ADT/StringRef.h>
#include <llvm/Support/Error.h>

#include <deque>
#include <span>

namespace nibproof::assembler {

/// The folder of the standard library, installed or in the checkout; empty if there is none.
const std::string& stdlibFolder();

class FileSet {
public:
  explicit FileSet(const AssembleOptions& options) : options_(options) {}

  /// Decodes a file and gives its index. Fails on a binary.
  llvm::Expected<uint32_t> add(const std::string& path, std::string bytes);

  /// The file that `name` means in an include of file `from`, whatever its letter case. Each of
  /// `spellings` is tried with the name in place of its `%`. Gives nothing if there is no such file.
  llvm::Expected<std::optional<uint32_t>> find(llvm::StringRef name, uint32_t from,
                                               std::span<const std::string_view> spellings);
  /// "; did you mean ...?" for a name that was not found, or empty.
  std::string hint(llvm::StringRef name, uint32_t from);

  bool isInStdlib(uint32_t file);

  const SourceFile& operator[](uint32_t index) const { return files_[index]; }
  size_t size() const { return files_.size(); }
  std::vector<SourceFile> take();

private:
  struct Candidate {
    std::string folder;
    llvm::StringRef name;
  };

  std::vector<std::string> searchFolders(uint32_t from) const;
  std::vector<Candidate> candidates(llvm::StringRef name, uint32_t from) const;
  const std::vector<std::string>& namesIn(const std::string& folder);
  llvm::Expected<std::string> matchCase(std::string folder, llvm::StringRef relative);
  llvm::Expected<std::string> search(llvm::StringRef name, uint32_t from,
                                     std::span<const std::string_view> spellings);

  const AssembleOptions& options_;
  std::deque<SourceFile> files_; ///< A deque, since lines are views into them.
  std::vector<bool> inStdlib_;   ///< For the files that have been asked about, and those before them.
  size_t totalSize_ = 0;
  std::map<std::pair<uint32_t, std::string>, std::optional<uint32_t>> found_;
  std::map<std::string, std::vector<std::string>> folders_;
};

} // namespace nibproof::assembler
