#include "lsp/server.h"

#include "lsp/analysis.h"

#include <llvm/ADT/STLExtras.h>

#include <csignal>
#include <poll.h>
#include <set>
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

constexpr Feature kFeatures[] = {
    {"textDocument/inlayHint", inlayHints, true},   {"textDocument/hover", hover, true},
    {"textDocument/codeAction", nullptr, true},     {"textDocument/definition", definition, false},
    {"textDocument/references", references, false}, {"textDocument/documentSymbol", outline, false},
    {"textDocument/completion", completion, false}, {"textDocument/prepareRename", prepareRename, false},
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
      restartStale();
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
    constexpr auto kLookEvery = std::chrono::seconds(1);
    std::vector<pollfd> streams = {{STDIN_FILENO, POLLIN, 0}};
    std::vector<Analysis*> proving;
    Analysis::Clock::time_point until = lastLook_ + kLookEvery;
    for (auto& [root, analysis] : analyses_)
      if (analysis.worker() != nullptr) {
        streams.push_back({analysis.worker()->descriptor(), POLLIN, 0});
        proving.push_back(&analysis);
        until = analysis.isAwaited() ? std::min(until, analysis.patientUntil()) : until;
      }
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(until - Analysis::Clock::now());
    ::poll(streams.data(), streams.size(), static_cast<int>(std::max<int64_t>(left.count(), 0)));
    for (size_t index = 0; index < proving.size(); ++index)
      if (streams[index + 1].revents != 0 && proving[index]->collect(workspace_) && refreshesHints_)
        send({{"id", "refresh-" + std::to_string(++refreshes_)}, {"method", "workspace/inlayHint/refresh"}});
    if (streams[0].revents != 0) {
      std::array<char, 1 << 16> buffer;
      const ssize_t count = ::read(STDIN_FILENO, buffer.data(), buffer.size());
      ended_ |= count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
      framer_.add({buffer.data(), static_cast<size_t>(std::max<ssize_t>(count, 0))});
    }
    if (Analysis::Clock::now() < lastLook_ + kLookEvery)
      return;
    lastLook_ = Analysis::Clock::now();
    if (llvm::any_of(analyses_, [&](const auto& each) { return each.second.changedOnDisk(workspace_); }))
      planAll();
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
    if (method == "initialize") {
      initialise(id, field(message, "params"));
    } else if (method == "shutdown") {
      for (const Request& request : std::exchange(waiting_, {}))
        answer(request, true);
      shutDown_ = true;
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
      workspace_.documents[path] = {uri, textOf(field(params, "textDocument.text")), version};
      published_.erase(uri);
      plan(path);
      changed(path);
    } else if (method == "textDocument/didChange" && open != workspace_.documents.end()) {
      // They were asked of the old text.
      for (const Request& request : std::exchange(waiting_, {}))
        answer(request, true);
      for (const Json& change : field(params, "contentChanges"))
        applyChange(open->second.text, change);
      open->second.version = version;
      published_.erase(open->second.uri);
      changed(path);
    } else if (method == "textDocument/didClose" && open != workspace_.documents.end()) {
      workspace_.documents.erase(open);
      changed(path);
      dropUnused();
    } else if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles") {
      planAll();
    }
  }

  void changed(const std::string& path) {
    for (auto& [root, analysis] : analyses_)
      analysis.stale |= analysis.reads(path);
  }

  void plan(const std::string& path) {
    Recipe recipe = workspace_.recipeFor(path);
    const std::string root = workspace_.documents[path].root = normalPath(recipe.requests[0].input.path);
    analyses_.try_emplace(root, std::move(recipe));
  }

  void planAll() {
    analyses_.clear();
    for (const auto& [path, document] : workspace_.documents)
      plan(path);
  }

  void dropUnused() {
    std::erase_if(analyses_, [&](const auto& each) {
      return llvm::none_of(workspace_.documents,
                           [&](const auto& open) { return open.second.root == each.first; });
    });
  }

  void restartStale() {
    for (auto& [root, analysis] : analyses_)
      if (analysis.stale)
        analysis.restart(workspace_);
  }

  /// Each {"diagnostic", "actions"} for a document, at its lines as they are now.
  std::vector<Json> findingsFor(const std::string& uri) const {
    std::vector<Json> all;
    for (const auto& [root, analysis] : analyses_) {
      const auto found = analysis.findings().byUri.find(uri);
      if (found == analysis.findings().byUri.end())
        continue;
      const std::optional<LineShift> shift = analysis.shiftOf(workspace_, pathOfUri(uri));
      for (Json each : *found) {
        const uint32_t line = numberOf(field(each, "diagnostic.range.start.line"));
        for (const char* end : {"start", "end"})
          each["diagnostic"]["range"][end]["line"] = shift ? shift->toNow(line).value_or(line) : line;
        if (!llvm::is_contained(all, each))
          all.push_back(std::move(each));
      }
    }
    return all;
  }

  /// Sends what has changed, and what an edit has made due, for each file whose proof is not being waited
  /// for.
  void publish() {
    std::set<std::string> uris;
    for (const auto& [path, document] : workspace_.documents)
      uris.insert(document.uri);
    for (const auto& [uri, last] : published_)
      uris.insert(uri);
    for (const auto& [root, analysis] : analyses_)
      for (const auto& item : analysis.findings().byUri.items())
        uris.insert(item.key());
    for (const std::string& uri : uris) {
      const std::string path = pathOfUri(uri);
      if (llvm::any_of(analyses_,
                       [&](const auto& each) { return each.second.isAwaited() && each.second.reads(path); }))
        continue;
      Json list = Json::array();
      for (Json& each : findingsFor(uri))
        list.push_back(std::move(each["diagnostic"]));
      if (const auto last = published_.find(uri); last != published_.end() && last->second == list)
        continue;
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
  }

  Json codeActions(const std::string& uri, const Json& params) const {
    Json actions = Json::array();
    for (const Json& each : findingsFor(uri))
      if (const uint32_t line = numberOf(field(each, "diagnostic.range.start.line"));
          numberOf(field(params, "range.start.line")) <= line &&
          line <= numberOf(field(params, "range.end.line")))
        for (Json action : field(each, "actions")) {
          action["diagnostics"].push_back(field(each, "diagnostic"));
          actions.push_back(std::move(action));
        }
    return actions;
  }

  /// Gives false if the request had better wait for a proof, unless it must be answered `now`.
  bool answer(const Request& request, bool now) {
    restartStale();
    const std::string path = pathOfUri(textOf(field(request.params, "textDocument.uri")));
    const auto open = workspace_.documents.find(path);
    const auto found =
        open != workspace_.documents.end() ? analyses_.find(open->second.root) : analyses_.end();
    if (found != analyses_.end() && !now && request.feature->needsProof && found->second.isAwaited())
      return false;
    const std::optional<View> view =
        found != analyses_.end() ? found->second.viewOf(workspace_, path) : std::nullopt;
    Json result = !view                                ? Json()
                  : request.feature->answer == nullptr ? codeActions(open->second.uri, request.params)
                                                       : request.feature->answer(*view, request.params);
    if (const std::string reason = textOf(field(result, "refusal")); !reason.empty())
      refuse(request.id, kRequestFailed, reason);
    else
      reply(request.id, std::move(result));
    return true;
  }

  std::string version_;
  Framer framer_;
  Workspace workspace_;
  std::map<std::string, Analysis> analyses_; ///< By Document::root.
  std::map<std::string, Json> published_;    ///< By URI.
  std::vector<Request> waiting_;
  Analysis::Clock::time_point lastLook_ = Analysis::Clock::now();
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
