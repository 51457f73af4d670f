#include "lsp/server.h"

#include "lsp/diagnostics.h"
#include "lsp/view.h"

#include <llvm/ADT/STLExtras.h>

#include <csignal>
#include <poll.h>
#include <unistd.h>

namespace nibproof::lsp {
namespace {

// The protocol's error codes.
constexpr int kParseError = -32700;
constexpr int kInvalidRequest = -32600;
constexpr int kMethodNotFound = -32601;
constexpr int kCancelled = -32800;
constexpr int kRequestFailed = -32803;

struct Feature {
  llvm::StringRef method;
  Json (*answer)(const View&, const Json&);
  bool needsProof;
};

Json actionsInView(const View& view, const Json& params) {
  return codeActions(view.checks, view.texts, view.key, params);
}

constexpr Feature kFeatures[] = {{"textDocument/inlayHint", inlayHints, true},
                                 {"textDocument/hover", hover, true},
                                 {"textDocument/codeAction", actionsInView, true},
                                 {"textDocument/definition", definition, false},
                                 {"textDocument/references", references, false},
                                 {"textDocument/documentSymbol", outline, false},
                                 {"textDocument/completion", completion, false},
                                 {"textDocument/prepareRename", prepareRename, false},
                                 {"textDocument/rename", rename, false}};

constexpr const char* kCapabilities = R"({
  "textDocumentSync": {"openClose": true, "change": 2, "save": true},
  "inlayHintProvider": true, "hoverProvider": true, "definitionProvider": true, "referencesProvider": true,
  "documentSymbolProvider": true, "renameProvider": {"prepareProvider": true},
  "codeActionProvider": {"codeActionKinds": ["quickfix"]},
  "completionProvider": {"triggerCharacters": ["@", ":", "]"]}})";

class Server {
public:
  explicit Server(std::string version) : version_(std::move(version)) {}

  bool run() {
    while (!ended_) {
      wait();
      // All that has come is taken in first, so that a run of edits is checked once.
      while (const std::optional<std::string> body = ended_ ? std::nullopt : framer_.next())
        take(Json::parse(*body, nullptr, false));
      if (shutDown_)
        continue;
      outdated_ |= checks_.update();
      checks_.startProofs();
      if (std::exchange(outdated_, false))
        publish();
      llvm::erase_if(waiting_, [&](const Request& request) { return answer(request, false); });
    }
    return shutDown_;
  }

private:
  struct Request {
    Json id;
    const Feature* feature;
    Json params;
  };

  void send(Json message) {
    message["jsonrpc"] = "2.0";
    ended_ |= !writeAll(STDOUT_FILENO, framed(message));
  }
  void reply(const Json& id, Json result) { send({{"id", id}, {"result", std::move(result)}}); }
  void refuse(const Json& id, int code, const std::string& message) {
    send({{"id", id}, {"error", {{"code", code}, {"message", message}}}});
  }

  /// For the client, for a proof, for the end of some patience, or for the time to look at the disk again.
  void wait() {
    std::vector<pollfd> streams = {{STDIN_FILENO, POLLIN, 0}};
    std::vector<Analysis*> proving;
    for (auto& [name, analysis] : checks_.all())
      if (analysis.worker() != nullptr) {
        streams.push_back({analysis.worker()->descriptor(), POLLIN, 0});
        proving.push_back(&analysis);
      }
    const auto wake = outdated_ ? Analysis::Clock::now() : std::min(checks_.nextLook(), publishAgain_);
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(wake - Analysis::Clock::now());
    ::poll(streams.data(), streams.size(),
           shutDown_ ? -1 : static_cast<int>(std::max<int64_t>(left.count(), 0)));
    outdated_ |= Analysis::Clock::now() >= publishAgain_;
    for (size_t index = 0; index < proving.size(); ++index)
      if (streams[index + 1].revents != 0 && proving[index]->collect())
        outdated_ = proofEnded_ = true;
    if (streams[0].revents != 0) {
      std::array<char, 1 << 16> buffer;
      const ssize_t count = ::read(STDIN_FILENO, buffer.data(), buffer.size());
      ended_ |= count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
      framer_.add({buffer.data(), static_cast<size_t>(std::max<ssize_t>(count, 0))});
    }
  }

  void take(Json message) {
    if (message.is_discarded())
      return refuse(nullptr, kParseError, "this message is not JSON");
    const std::string method = textOf(field(message, "method"));
    const Json& id = field(message, "id");
    if (!message.is_object() || !(id.is_null() || id.is_number() || id.is_string()))
      return refuse(nullptr, kInvalidRequest, "a message is an object, and its id a number or a string");
    if (id.is_null())
      return notice(method, field(message, "params"));
    if (message.contains("result") || message.contains("error"))
      return;
    const auto* feature =
        llvm::find_if(kFeatures, [&](const Feature& each) { return each.method == method; });
    if (shutDown_) {
      refuse(id, kInvalidRequest, "the server has been shut down");
    } else if (method == "initialize") {
      initialise(id, field(message, "params"));
    } else if (method == "shutdown") {
      for (const Request& request : std::exchange(waiting_, {}))
        answer(request, true);
      shutDown_ = true;
      checks_.all().clear();
      reply(id, nullptr);
    } else if (feature == std::end(kFeatures)) {
      refuse(id, method.empty() ? kInvalidRequest : kMethodNotFound, "unknown method '" + method + "'");
    } else if (Request request{id, feature, std::move(message["params"])}; !answer(request, false)) {
      waiting_.push_back(std::move(request));
    }
  }

  void initialise(const Json& id, const Json& params) {
    const Json& folders = field(params, "workspaceFolders");
    const std::string root =
        textOf(folders.is_array() && !folders.empty() ? field(folders[0], "uri") : field(params, "rootUri"));
    workspace_.folder = root.empty() ? "" : pathOfUri(root);
    refreshesHints_ = field(params, "capabilities.workspace.inlayHint.refreshSupport") == true;
    reply(id, {{"capabilities", Json::parse(kCapabilities, nullptr, false)},
               {"serverInfo", {{"name", "nibproof"}, {"version", version_}}}});
  }

  void notice(const std::string& method, const Json& params) {
    const std::string uri = textOf(field(params, "textDocument.uri"));
    const std::string path = pathOfUri(uri);
    const auto open = workspace_.documents.find(path);
    const uint32_t version = numberOf(field(params, "textDocument.version"));
    if (method == "exit") {
      ended_ = true;
    } else if (method == "$/cancelRequest") {
      llvm::erase_if(waiting_, [&](const Request& request) {
        return request.id == field(params, "id") && (refuse(request.id, kCancelled, "cancelled"), true);
      });
    } else if (method == "textDocument/didOpen" && !uri.empty()) {
      workspace_.documents[path] = {uri, textOf(field(params, "textDocument.text")), version, realPath(path)};
      published_.erase(uri);
      checks_.noteChange();
    } else if (method == "textDocument/didChange" && open != workspace_.documents.end()) {
      // They were asked of the old text.
      for (const Request& request : std::exchange(waiting_, {}))
        answer(request, true);
      for (const Json& change : field(params, "contentChanges"))
        applyChange(open->second.text, change);
      open->second.version = version;
      published_.erase(open->second.uri);
      checks_.noteEdit(path);
    } else if (method == "textDocument/didClose" && open != workspace_.documents.end()) {
      workspace_.documents.erase(open);
      checks_.noteChange();
    } else if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles") {
      checks_.noteChange();
    }
  }

  /// Sends what has changed, and what an edit has made due, for each file whose proof is not being waited
  /// for.
  void publish() {
    // Taken first, so that patience which ends during this call is not missed.
    publishAgain_ = Analysis::Clock::time_point::max();
    for (const auto& [name, analysis] : checks_.all())
      if (analysis.isAwaited())
        publishAgain_ = std::min(publishAgain_, analysis.patientUntil());
    Texts texts(workspace_);
    std::map<std::string, Json> lists = diagnosticsByUri(checks_, texts);
    for (const auto& [path, document] : workspace_.documents)
      lists.try_emplace(document.uri, Json::array());
    for (const auto& [uri, last] : published_)
      lists.try_emplace(uri, Json::array());
    bool sent = false;
    for (auto& [uri, list] : lists) {
      const std::string path = pathOfUri(uri);
      const auto last = published_.find(uri);
      if (checks_.isAwaited(workspace_.keyOf(path)) || (last != published_.end() && last->second == list))
        continue;
      sent = true;
      Json params = {{"uri", uri}, {"diagnostics", list}};
      const auto open = workspace_.documents.find(path);
      if (open != workspace_.documents.end())
        params["version"] = open->second.version;
      if (list.empty() && open == workspace_.documents.end())
        published_.erase(uri);
      else
        published_[uri] = std::move(list);
      send({{"method", "textDocument/publishDiagnostics"}, {"params", std::move(params)}});
    }
    // Hints change with a proof's end, or else together with some diagnostic.
    if (refreshesHints_ && (std::exchange(proofEnded_, false) || sent))
      send({{"id", "refresh-" + std::to_string(++refreshes_)}, {"method", "workspace/inlayHint/refresh"}});
  }

  /// Gives false if the request had better wait for a proof, unless it must be answered `now`.
  bool answer(const Request& request, bool now) {
    outdated_ |= checks_.update();
    const std::string path = pathOfUri(textOf(field(request.params, "textDocument.uri")));
    if (!now && request.feature->needsProof && checks_.isAwaited(path))
      return false;
    Json result;
    if (Texts texts(workspace_); workspace_.documents.contains(path))
      if (const View view(checks_, texts, path); !view.readings.empty())
        result = request.feature->answer(view, request.params);
    if (const std::string reason = textOf(field(result, "refusal")); !reason.empty())
      refuse(request.id, kRequestFailed, reason);
    else
      reply(request.id, std::move(result));
    return true;
  }

  std::string version_;
  Framer framer_;
  Workspace workspace_;
  Checks checks_{workspace_};
  std::map<std::string, Json> published_; ///< By URI.
  bool outdated_ = false;                 ///< What is published may no longer be right.
  bool proofEnded_ = false;
  Analysis::Clock::time_point publishAgain_ = Analysis::Clock::time_point::max();
  std::vector<Request> waiting_;
  uint64_t refreshes_ = 0;
  bool refreshesHints_ = false;
  bool shutDown_ = false;
  bool ended_ = false;
};

} // namespace

bool serve(const std::string& version) {
  // A client that has gone shows as a failed write.
  std::signal(SIGPIPE, SIG_IGN);
  return Server(version).run();
}

} // namespace nibproof::lsp
