// Speaks to the built command's language server, as an editor would. Each wait throws after 20 seconds.
#pragma once

#include "lsp/protocol.h"

#include <deque>
#include <functional>
#include <sys/types.h>

namespace nibproof::test {

using lsp::Json;

class LspClient {
public:
  /// Starts the server, and initialises it with this workspace.
  explicit LspClient(const std::string& folder);
  ~LspClient();
  LspClient(const LspClient&) = delete;
  LspClient& operator=(const LspClient&) = delete;

  void sendBytes(const std::string& bytes) const;
  void notify(const std::string& method, Json params) const;
  /// Gives the whole response.
  Json request(const std::string& method, Json params);
  /// A request about a place, with `more` among its parameters. Gives the result, or else the error.
  Json ask(const std::string& feature, const std::string& path, unsigned line = 0, unsigned character = 0,
           Json more = Json::object());

  void open(const std::string& path, const std::string& text);
  void change(const std::string& path, Json change);
  void save(const std::string& path) const;
  /// The next list that is published for the file's latest version while no proof of it is running.
  Json diagnostics(const std::string& path);
  /// The next that is wanted, whether a proof is running or not. Those before it are dropped.
  Json diagnostics(const std::string& path, const std::function<bool(const Json&)>& wanted);

  pid_t process() const { return process_; }
  double residentMegabytes() const;
  /// Asks it to shut down, and gives its exit status.
  int finish();

private:
  Json await(const std::function<bool(const Json&)>& wanted);

  pid_t process_ = -1;
  int toServer_ = -1;
  int fromServer_ = -1;
  lsp::Framer framer_;
  std::deque<Json> unread_;
  std::map<std::string, int> versions_;
  int lastId_ = 0;
};

} // namespace nibproof::test
