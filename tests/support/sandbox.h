// A scratch folder in which a test writes files and runs the built command as a user would.
#pragma once

#include <string>
#include <vector>

namespace nibproof::test {

struct Outcome {
  int status = -1;
  std::string out;
  std::string err;
};

std::string readFile(const std::string& path);

/// Quoted for the shell.
std::string shellWord(const std::string& word);

inline bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

class Sandbox {
public:
  Sandbox();
  ~Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;

  std::string path(const std::string& name) const { return folder_ + "/" + name; }
  /// Creates the file and its folders, and gives its full path.
  std::string write(const std::string& name, const std::string& content) const;
  std::string read(const std::string& name) const { return readFile(path(name)); }

  /// Runs a shell command line in the folder.
  Outcome shell(const std::string& line) const;
  /// Runs nibproof in the folder.
  Outcome run(const std::vector<std::string>& arguments) const;

private:
  std::string folder_;
};

} // namespace nibproof::test
