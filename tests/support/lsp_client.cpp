#include "tests/support/lsp_client.h"

#include "tests/support/paths.h"

#include <fcntl.h>
#include <fstream>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utility>

namespace nibproof::test {

using namespace lsp;

LspClient::LspClient(const std::string& folder) {
  std::array<int, 2> in{};
  std::array<int, 2> out{};
  if (::pipe2(in.data(), O_CLOEXEC) != 0 || ::pipe2(out.data(), O_CLOEXEC) != 0)
    throw std::runtime_error("cannot make a pipe");
  const std::string command = commandPath();
  if ((process_ = ::fork()) == 0) {
    ::dup2(in[0], STDIN_FILENO);
    ::dup2(out[1], STDOUT_FILENO);
    ::execl(command.c_str(), command.c_str(), "lsp", nullptr);
    ::_exit(127);
  }
  ::close(in[0]);
  ::close(out[1]);
  toServer_ = in[1];
  fromServer_ = out[0];
  request("initialize", {{"rootUri", uriOfPath(folder)}});
}

LspClient::~LspClient() {
  ::close(toServer_);
  ::close(fromServer_);
  if (process_ > 0)
    ::waitpid(process_, nullptr, 0);
}

void LspClient::sendBytes(const std::string& bytes) const { writeAll(toServer_, bytes); }

void LspClient::notify(const std::string& method, Json params) const {
  sendBytes(framed({{"jsonrpc", "2.0"}, {"method", method}, {"params", std::move(params)}}));
}

Json LspClient::request(const std::string& method, Json params) {
  sendBytes(
      framed({{"jsonrpc", "2.0"}, {"id", ++lastId_}, {"method", method}, {"params", std::move(params)}}));
  return await([&](const Json& message) { return field(message, "id") == lastId_; });
}

Json LspClient::ask(const std::string& feature, const std::string& path, unsigned line, unsigned character,
                    Json more) {
  more["textDocument"]["uri"] = uriOfPath(path);
  more["position"] = positionAt(line, character);
  const Json response = request("textDocument/" + feature, std::move(more));
  return field(response, response.contains("error") ? "error" : "result");
}

void LspClient::open(const std::string& path, const std::string& text) {
  notify("textDocument/didOpen",
         {{"textDocument", {{"uri", uriOfPath(path)}, {"version", ++versions_[path]}, {"text", text}}}});
}

void LspClient::change(const std::string& path, Json change) {
  notify("textDocument/didChange",
         {{"textDocument", {{"uri", uriOfPath(path)}, {"version", ++versions_[path]}}},
          {"contentChanges", Json::array({std::move(change)})}});
}

void LspClient::save(const std::string& path) const {
  notify("textDocument/didSave", {{"textDocument", {{"uri", uriOfPath(path)}}}});
}

Json LspClient::diagnostics(const std::string& path) {
  return diagnostics(path, [](const Json& list) {
    return std::none_of(list.begin(), list.end(),
                        [](const Json& each) { return field(each, "code") == "proving"; });
  });
}

Json LspClient::diagnostics(const std::string& path, const std::function<bool(const Json&)>& wanted) {
  for (;;) {
    const Json message = await([&](const Json& each) {
      return field(each, "params.uri") == uriOfPath(path) &&
             static_cast<int>(numberOf(field(each, "params.version"))) == versions_[path];
    });
    if (wanted(field(message, "params.diagnostics")))
      return field(message, "params.diagnostics");
  }
}

Json LspClient::await(const std::function<bool(const Json&)>& wanted) {
  for (size_t index = 0;; ++index) {
    while (index == unread_.size()) {
      std::array<char, 1 << 16> buffer;
      pollfd stream{fromServer_, POLLIN, 0};
      const ssize_t count =
          ::poll(&stream, 1, 20'000) > 0 ? ::read(fromServer_, buffer.data(), buffer.size()) : 0;
      if (count <= 0)
        throw std::runtime_error("the server has ended, or says nothing");
      framer_.add({buffer.data(), static_cast<size_t>(count)});
      while (const std::optional<std::string> body = framer_.next())
        unread_.push_back(Json::parse(*body, nullptr, false));
    }
    if (wanted(unread_[index])) {
      Json message = std::move(unread_[index]);
      unread_.erase(unread_.begin() + static_cast<ptrdiff_t>(index));
      return message;
    }
  }
}

double LspClient::residentMegabytes() const {
  double pages = 0;
  std::ifstream("/proc/" + std::to_string(process_) + "/statm") >> pages >> pages;
  return pages * static_cast<double>(::sysconf(_SC_PAGESIZE)) / 1e6;
}

int LspClient::finish() {
  request("shutdown", nullptr);
  notify("exit", nullptr);
  int status = -1;
  ::waitpid(std::exchange(process_, -1), &status, 0);
  return status;
}

} // namespace nibproof::test
