#include "tests/support/sandbox.h"

#include "tests/support/paths.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <sys/wait.h>

namespace nibproof::test {

std::string shellWord(const std::string& word) {
  std::string result = "'";
  for (char c : word)
    result += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return result + "'";
}

std::string readFile(const std::string& path) {
  std::ifstream in(path, std::ios::binary);
  if (!in)
    throw std::runtime_error("cannot read " + path);
  std::ostringstream content;
  content << in.rdbuf();
  return content.str();
}

Sandbox::Sandbox() : folder_(std::filesystem::temp_directory_path() / "nibproof-test-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr)
    throw std::runtime_error("cannot create " + folder_);
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  for (const char* suffix : {"", ".out", ".err"})
    std::filesystem::remove_all(folder_ + suffix, ignored);
}

std::string Sandbox::write(const std::string& name, const std::string& content) const {
  std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
  std::ofstream(path(name), std::ios::binary) << content;
  return path(name);
}

Outcome Sandbox::shell(const std::string& line) const {
  const std::string out = folder_ + ".out";
  const std::string err = folder_ + ".err";
  const std::string script = "unset GITHUB_ACTIONS GITHUB_WORKSPACE NO_COLOR; cd " + shellWord(folder_) +
                             " && (" + line + "\n) </dev/null >" + shellWord(out) + " 2>" + shellWord(err);
  const int status = std::system(script.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, readFile(out), readFile(err)};
}

Outcome Sandbox::run(const std::vector<std::string>& arguments) const {
  std::string line = shellWord(commandPath());
  for (const std::string& argument : arguments)
    line += " " + shellWord(argument);
  return shell(line);
}

} // namespace nibproof::test
