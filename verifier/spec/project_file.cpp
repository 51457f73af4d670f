#include "verifier/spec/project_file.h"

#include "support/decode.h"
#include "support/files.h"
#include "support/nearest_name.h"
#include "verifier/spec/parse.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>
#include <toml++/toml.h>

#include <charconv>

namespace nibproof::spec {
namespace {

/// The file's text, and the errors found in it so far.
class Document : public ErrorList {
public:
  Document(std::string path, llvm::StringRef text) : path_(std::move(path)) { text.split(lines_, '\n'); }

  Setting at(toml::source_position position, std::string text = "") const {
    const llvm::StringRef line = position.line - 1 < lines_.size() ? lines_[position.line - 1] : "";
    // toml++ counts characters, and a caret is placed by bytes.
    uint32_t bytes = 0;
    for (uint32_t characters = 1; characters < position.column && bytes < line.size(); ++characters)
      for (++bytes; bytes < line.size() && (line[bytes] & 0xC0) == 0x80;)
        ++bytes;
    return {std::move(text), path_, position.line, bytes + 1, line.str()};
  }

  std::string folder() const { return llvm::sys::path::parent_path(path_).str(); }

  std::string resolve(const std::string& relative) const { return joinPath(folder(), relative); }

  void fail(toml::source_position position, const llvm::Twine& message) { keep(at(position).error(message)); }

  llvm::Error takeErrorsByLine() {
    std::vector<Diagnostic> errors = toDiagnostics(takeErrors());
    llvm::stable_sort(errors, [](const Diagnostic& a, const Diagnostic& b) { return a.line < b.line; });
    llvm::Error all = llvm::Error::success();
    for (Diagnostic& error : errors)
      all = llvm::joinErrors(std::move(all), toError(std::move(error)));
    return all;
  }

private:
  std::string path_;
  llvm::SmallVector<llvm::StringRef, 0> lines_;
};

/// Reads one table. The keys that were asked for are the known ones, and finish() reports the rest.
class Table {
public:
  Table(Document& document, const toml::table& table) : document_(document), table_(table) {}

  Setting place() const { return document_.at(table_.source().begin); }

  std::optional<Setting> one(const char* key) {
    const toml::node* node = find(key);
    return node != nullptr ? scalar(*node, key) : std::nullopt;
  }

  std::vector<Setting> many(const char* key, const char* alias = nullptr) {
    std::vector<Setting> values = alias != nullptr ? many(alias) : std::vector<Setting>();
    for (const toml::node* node : elements(find(key)))
      if (std::optional<Setting> value = scalar(*node, key))
        values.push_back(std::move(*value));
    return values;
  }

  std::optional<Setting> boolean(const char* key) {
    const toml::node* node = find(key);
    if (node != nullptr && node->is_boolean())
      return document_.at(node->source().begin, node->as_boolean()->get() ? "true" : "false");
    if (node != nullptr)
      document_.fail(node->source().begin, llvm::Twine("'") + key + "' is true or false, without quotes");
    return std::nullopt;
  }

  bool flag(const char* key) { return boolean(key).value_or(Setting()).text == "true"; }

  /// The table under the key, or each of an array of them.
  std::vector<Table> tables(const char* key) {
    std::vector<Table> found;
    for (const toml::node* node : elements(find(key)))
      if (node->is_table())
        found.emplace_back(document_, *node->as_table());
      else
        document_.fail(node->source().begin, llvm::Twine("'") + key + "' must be a table");
    return found;
  }

  std::vector<KeyedSetting> pairs(const char* key) {
    std::vector<KeyedSetting> found;
    for (const Table& table : tables(key))
      for (const auto& [name, node] : table.table_)
        if (std::optional<Setting> value = scalar(node, name.str()))
          found.push_back({unquoted(document_.at(name.source().begin, std::string(name.str()))), *value});
    return found;
  }

  /// `advice` is for a key that is like no known one.
  void finish(const llvm::Twine& advice) {
    for (const auto& entry : table_) {
      const std::string key(entry.first.str());
      if (llvm::is_contained(known_, key))
        continue;
      NearestName nearest(key);
      for (const std::string& name : known_)
        nearest.consider(name);
      const bool commandLineOnly = key == "report" || key == "o" || key == "trace";
      document_.fail(entry.first.source().begin,
                     commandLineOnly ? "'" + key + "' is for the command line only"
                                     : "unknown key '" + key + "'" +
                                           (nearest.best().empty() ? "; " + advice.str() : nearest.hint()));
    }
  }

  void finish() { finish("the keys here are " + llvm::join(known_, ", ")); }

  bool hasUnknownKey() const {
    return llvm::any_of(table_,
                        [&](const auto& entry) { return !llvm::is_contained(known_, entry.first.str()); });
  }

private:
  const toml::node* find(const char* key) {
    known_.emplace_back(key);
    return table_.get(key);
  }

  static std::vector<const toml::node*> elements(const toml::node* node) {
    std::vector<const toml::node*> nodes;
    if (node != nullptr && node->is_array())
      for (const toml::node& element : *node->as_array())
        nodes.push_back(&element);
    else if (node != nullptr)
      nodes.push_back(node);
    return nodes;
  }

  static Setting unquoted(Setting setting) {
    const llvm::StringRef rest = llvm::StringRef(setting.sourceLine).substr(setting.column - 1);
    setting.column += rest.size() - rest.ltrim("\"'").size();
    return setting;
  }

  std::optional<Setting> scalar(const toml::node& node, llvm::StringRef key) {
    const toml::source_position position = node.source().begin;
    if (node.is_string())
      return unquoted(document_.at(position, node.as_string()->get()));
    if (node.is_integer())
      return document_.at(position, std::to_string(node.as_integer()->get()));
    if (node.is_floating_point()) {
      char digits[32];
      const char* end = std::to_chars(digits, std::end(digits), node.as_floating_point()->get()).ptr;
      return document_.at(position, std::string(digits, end - digits));
    }
    document_.fail(position, "'" + key + "' takes " +
                                 (node.is_array() ? "one value, not a list" : "a string or a number"));
    return std::nullopt;
  }

  Document& document_;
  const toml::table& table_;
  std::vector<std::string> known_;
};

/// The keys that say how to load a source, which both kinds of table have.
Input readInput(Document& document, Table& table) {
  Input input;
  if (const std::optional<Setting> origin = table.one("origin"))
    input.origin = document.keep(parseNumber(*origin, 0, 0xFFFF));
  if (const std::optional<Setting> dialect = table.one("dialect"))
    input.assemble.dialect = document.keep(parseDialect(*dialect));
  for (const Setting& folder : table.many("include", "I"))
    input.assemble.includeDirs.push_back(document.resolve(folder.text));
  for (const Setting& define : table.many("define", "D"))
    input.assemble.defines.push_back(define.text);
  for (const Setting& file : table.many("debug"))
    input.assemble.debugFiles.push_back(document.resolve(file.text));
  for (const Setting& module : table.many("link"))
    input.assemble.modules.push_back(document.resolve(module.text));
  return input;
}

std::string findSource(Document& document, const Setting& source) {
  std::string path = document.resolve(source.text);
  if (llvm::sys::fs::exists(hostFileOf(path)))
    return path;
  NearestName nearest(llvm::sys::path::filename(path));
  for (const std::string& name : Files().listIfAny(folderOf(path)))
    nearest.consider(name);
  document.keep(source.error("there is no file " + path + nearest.hint()));
  return path;
}

void finishTable(Document& document, Table& table, bool hasSource) {
  table.finish();
  // A mistyped `source` has had its error.
  if (!hasSource && !table.hasUnknownKey())
    document.keep(table.place().error("this table needs a 'source'"));
}

void readCheck(Document& document, Table& table, Project& project) {
  const std::vector<Setting> sources = table.many("source");
  CheckRequest check;
  check.name = table.one("name").value_or(Setting()).text;
  check.input = readInput(document, table);
  for (const Setting& piece : table.many("load"))
    check.input.assemble.pieces.push_back(document.resolve(piece.text));
  CheckOptions& options = check.options;
  options.entries = table.many("entry");
  options.facts = table.many("assume");
  options.intervals = table.many("interval");
  options.exits = table.many("exit");
  options.claims = table.many("cycles");
  options.allowed = table.many("allow");
  options.intents = table.many("intend");
  options.returns = table.many("returns");
  options.writes = table.many("writes");
  options.ensures = table.many("ensures");
  for (const Setting& names : table.many("cpu"))
    document.keep(addCpus(names, options.cpus));
  if (const std::optional<Setting> machine = table.one("machine"))
    options.machine = document.keep(parseMachine(*machine));
  if (const std::optional<Setting> budget = table.one("budget"))
    options.budget = document.keep(parseNumber(*budget, 1, CheckSpec::kLargestBudget));
  options.strict = table.flag("strict");
  check.anyOrigin = table.flag("any-origin");
  check.fix = table.flag("fix");
  finishTable(document, table, !sources.empty());
  for (const Setting& source : sources) {
    check.input.path = findSource(document, source);
    project.checks.push_back(check);
  }
}

Expectations readExpectations(Table& table) {
  Expectations expect;
  expect.track = table.one("track");
  expect.cycles = table.one("cycles");
  expect.registers = table.pairs("registers");
  expect.memory = table.pairs("memory");
  expect.sectors = table.pairs("sectors");
  expect.nibbles = table.one("nibbles");
  expect.output = table.one("output");
  expect.diskUnchanged = table.boolean("disk-unchanged");
  table.finish();
  return expect;
}

void readRun(Document& document, Table& table, Project& project) {
  ProjectRun& run = project.runs.emplace_back();
  RunRequest& request = run.request;
  const std::optional<Setting> source = table.one("source");
  request.name = table.place();
  request.name.text = table.one("name").value_or(Setting()).text;
  request.folder = document.folder();
  run.input = readInput(document, table);
  if (source)
    run.input.path = findSource(document, *source);
  request.entries = table.many("entry");
  request.facts = table.many("set");
  request.loads = table.many("load");
  request.dumps = table.many("dump");
  request.machine = table.one("machine");
  request.cpus = table.many("cpu");
  request.slot = table.one("slot");
  request.seed = table.one("seed");
  request.maxCycles = table.one("max-cycles");
  request.drive = table.one("drive");
  request.disk = table.one("disk");
  request.other = table.one("other-disk");
  request.blank = table.one("blank");
  request.saveDisk = table.one("save-disk");
  request.track = table.one("track");
  request.speed = table.one("speed");
  request.formatted = table.flag("formatted");
  request.noDisk = table.flag("no-disk");
  request.writeProtect = table.flag("write-protect");
  std::vector<Table> expectations = table.tables("expect");
  if (expectations.size() > 1)
    document.keep(expectations[1].place().error("a run has one 'expect' table"));
  if (!expectations.empty())
    request.expect = readExpectations(expectations.front());
  finishTable(document, table, source.has_value());
}

/// toml++ recurses once for each part of a dotted key, and sets no limit.
constexpr size_t kMostKeyParts = 100;

/// The first line, from 1, that has more parts outside its strings; or 0.
uint32_t lineWithLongKey(llvm::StringRef text) {
  for (uint32_t number = 1; !text.empty(); ++number, text = text.split('\n').second) {
    const llvm::StringRef line = text.split('\n').first;
    size_t parts = 1;
    char quote = 0;
    for (size_t i = 0; i < line.size() && (quote != 0 || line[i] != '#'); ++i)
      if (quote == '"' && line[i] == '\\')
        ++i;
      else if (line[i] == quote || (quote == 0 && (line[i] == '"' || line[i] == '\'')))
        quote = quote == 0 ? line[i] : 0;
      else if (quote == 0 && line[i] == '.' && i > 0 && line[i - 1] != '.' && ++parts > kMostKeyParts)
        return number;
  }
  return 0;
}

} // namespace

llvm::Expected<Project> readProject(const std::string& path) {
  llvm::Expected<std::string> bytes = Files().read(path);
  if (!bytes)
    return bytes.takeError();
  const std::string text = decodeText(std::move(*bytes));
  Document document(path, text);
  if (const uint32_t line = lineWithLongKey(text))
    return toError({Diagnostic::Level::Error,
                    "a key has more parts than the limit of " + std::to_string(kMostKeyParts), path, line});
  const toml::parse_result parsed = toml::parse(text);
  if (!parsed) {
    const Setting place = document.at(parsed.error().source().begin);
    const bool bareHex = llvm::StringRef(place.sourceLine).substr(place.column - 1, 1) == "$";
    return place.error(bareHex ? "TOML has no $ numbers: put the value in quotes, or write 0x"
                               : std::string(parsed.error().description()));
  }
  Project project;
  Table root(document, parsed.table());
  for (Table& table : root.tables("check"))
    readCheck(document, table, project);
  for (Table& table : root.tables("run"))
    readRun(document, table, project);
  root.finish("keys go under a [[check]] or [[run]] line");
  if (llvm::Error error = document.takeErrorsByLine())
    return error;
  return project;
}

} // namespace nibproof::spec
