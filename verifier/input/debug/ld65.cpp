// ld65's debug file: one record a line, as in `span id=2,seg=0,start=1,size=3`. A `line` names the spans of
// bytes that it made, and a `seg` says where in the output file its spans lie and where they run.
#include "support/number.h"
#include "verifier/input/debug/readers.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>

#include <map>

namespace nibproof::input {

using llvm::StringRef;

namespace {

class Ld65Record {
public:
  explicit Ld65Record(StringRef fields) : fields_(fields) {}

  StringRef text(StringRef key) const {
    for (StringRef rest = fields_; !rest.empty();) {
      const auto [name, after] = rest.split('=');
      const bool quoted = after.startswith("\"");
      const StringRef value = quoted ? after.drop_front().split('"').first : after.split(',').first;
      if (name == key)
        return value;
      rest = after.substr(value.size() + (quoted ? 3 : 1));
    }
    return {};
  }
  bool has(StringRef key) const { return !text(key).empty(); }
  uint32_t number(StringRef key) const { return parseUnsigned(text(key)).value_or(0); }
  /// A list such as 3+7+8.
  std::vector<uint32_t> numbers(StringRef key) const {
    std::vector<uint32_t> all;
    for (StringRef rest = text(key); !rest.empty(); rest = rest.split('+').second)
      all.push_back(parseUnsigned(rest.split('+').first).value_or(0));
    return all;
  }

private:
  StringRef fields_;
};

using Ld65Table = std::map<uint32_t, Ld65Record>;

std::map<StringRef, Ld65Table> ld65Tables(StringRef text) {
  std::map<StringRef, Ld65Table> tables;
  for (; !text.empty(); text = text.split('\n').second) {
    const StringRef line = text.split('\n').first;
    const size_t gap = line.find_first_of(" \t");
    const Ld65Record record(line.substr(gap).trim());
    tables[line.take_front(gap)].emplace(record.number("id"), record);
  }
  return tables;
}

class Ld65Reader {
public:
  explicit Ld65Reader(const DebugFile& file) : file_(file), tables_(ld65Tables(file.text)) {
    info_.path = file.path;
  }

  DebugInfo read() {
    const std::optional<std::string> output = chooseOutput();
    if (!output)
      return std::move(info_);
    readFiles();
    for (const auto& [id, line] : tables_["line"])
      readLine(line);
    for (const auto& [id, segment] : tables_["seg"])
      if (segment.text("oname") == *output)
        readSegment(segment, claims_[id]);
    llvm::stable_sort(info_.emissions,
                      [](const Emission& a, const Emission& b) { return a.offset < b.offset; });
    for (const auto& [id, symbol] : tables_["sym"])
      ++uses_[symbol.has("val") ? symbol.text("name") : ""];
    for (const auto& [id, symbol] : tables_["sym"])
      readSymbol(symbol);
    findOperands();
    if (claims_.empty() || llvm::all_of(claims_, [](const auto& entry) { return entry.second.empty(); }))
      info_.report(Diagnostic::Level::Warning, {}, "this file has no source lines; give ca65 the flag -g");
    return std::move(info_);
  }

private:
  /// A line's say in a span.
  struct Claim {
    uint32_t start = 0;
    uint32_t size = 0;
    uint32_t depth = 0; ///< In macros.
    SourceLoc loc;
    bool isData = false;
  };

  const Ld65Record* find(StringRef table, uint32_t id) {
    const auto found = tables_[table].find(id);
    return found != tables_[table].end() ? &found->second : nullptr;
  }

  std::optional<std::string> chooseOutput() {
    const std::vector<std::string> outputs = ld65Outputs(file_.text);
    for (const std::string& output : outputs)
      if (outputs.size() == 1 || llvm::sys::path::filename(output, llvm::sys::path::Style::windows) ==
                                     llvm::sys::path::filename(file_.binaryPath))
        return output;
    info_.error("this file does not describe " + file_.binaryPath +
                (outputs.empty() ? "" : ", but " + llvm::join(outputs, ", ")));
    return std::nullopt;
  }

  void readFiles() {
    for (const auto& [id, record] : tables_["file"]) {
      fileIndex_[id] = info_.files.size();
      info_.files.push_back(file_.findSource(record.text("name")));
    }
    lines_ = linesOf(info_.files);
    // Editing a file moves its lines, and the bytes would be blamed on others.
    for (const auto& [id, record] : tables_["file"]) {
      const SourceFile& source = info_.files[fileIndex_[id]];
      if (source.text.empty())
        continue;
      llvm::Expected<std::string> bytes = file_.options.files.read(source.path);
      if (llvm::errorToBool(bytes.takeError()))
        continue;
      // A checkout may have changed the line ends.
      const size_t bare = bytes->size() - llvm::count(*bytes, '\r');
      if (const size_t size = record.number("size");
          size != bytes->size() && size != bare && size != bare + llvm::count(*bytes, '\n'))
        info_.error(source.path + " has changed since this file was written; build again");
    }
  }

  SourceLoc locOf(const Ld65Record* line) {
    const auto file = line != nullptr ? fileIndex_.find(line->number("file")) : fileIndex_.end();
    return file != fileIndex_.end() ? SourceLoc{file->second, line->number("line")} : SourceLoc{};
  }

  void readLine(const Ld65Record& line) {
    constexpr uint32_t kAssembler = 0, kMacro = 2;
    const uint32_t type = line.number("type");
    if (type != kAssembler && type != kMacro)
      return;
    for (uint32_t id : line.numbers("span"))
      if (const Ld65Record* span = find("span", id))
        claims_[span->number("seg")].push_back({span->number("start"), span->number("size"),
                                                type == kMacro ? std::max(line.number("count"), 1U) : 0,
                                                locOf(&line), span->has("type")});
  }

  void readSegment(const Ld65Record& segment, std::vector<Claim>& claims) {
    const uint32_t size = segment.number("size");
    // With `.org`, one segment may hold all the overlays of a program.
    constexpr uint32_t kLargest = 4 << 20;
    if (size > kLargest)
      return info_.error("the segment " + segment.text("name").str() + " is larger than the limit of 4 MiB");
    // The narrowest claim on a byte is the line that made it, and the narrowest outside macros is the call.
    llvm::stable_sort(claims, [](const Claim& a, const Claim& b) {
      return std::tuple(b.size, a.depth) < std::tuple(a.size, b.depth);
    });
    std::vector<const Claim*> inner(size);
    std::vector<const Claim*> outer(size);
    for (const Claim& claim : claims)
      for (uint32_t at = claim.start; at < size && at - claim.start < claim.size; ++at) {
        inner[at] = &claim;
        outer[at] = claim.depth == 0 ? &claim : outer[at];
      }
    info_.stretches.emplace_back();
    for (uint32_t at = 0; at < size; ++at) {
      if (at != 0 && inner[at] == inner[at - 1]) {
        ++info_.emissions.back().size;
        continue;
      }
      Emission& made = info_.emissions.emplace_back(
          Emission{.offset = int64_t{segment.number("ooffs")} + at,
                   .address = segment.number("start") + at,
                   .size = 1,
                   .stretch = static_cast<uint32_t>(info_.stretches.size() - 1)});
      if (inner[at] == nullptr)
        continue;
      const SourceLoc own = inner[at]->loc;
      made.loc = outer[at] != nullptr ? outer[at]->loc : own;
      made.fromMacro = inner[at]->depth != 0;
      made.isData = inner[at]->isData;
      if (own.line != 0 && own.line <= lines_[own.file].size())
        made.text = lines_[own.file][own.line - 1].str();
    }
  }

  /// Scopes make names ambiguous, but each symbol lists the lines that refer to it.
  void findOperands() {
    std::multimap<std::pair<uint32_t, uint32_t>, const Ld65Record*> referred;
    for (const auto& [id, symbol] : tables_["sym"])
      for (uint32_t line : symbol.numbers("ref"))
        if (const SourceLoc loc = locOf(find("line", line)); loc.line != 0)
          referred.emplace(std::pair(loc.file, loc.line), &symbol);
    for (Emission& made : info_.emissions)
      if (const std::pair line(made.loc.file, made.loc.line); !made.fromMacro && referred.count(line) == 1)
        if (const Ld65Record& symbol = *referred.find(line)->second;
            symbol.has("val") && symbol.text("name") == ForeignLine(made.text, info_.syntax).bareOperand())
          made.operand = symbol.number("val");
  }

  /// "outer::inner::", or nothing at file level.
  std::string qualifierOf(const Ld65Record* scope) {
    constexpr int kDeepest = 32;
    std::string names;
    for (int depth = 0; depth < kDeepest && scope != nullptr && scope->has("parent"); ++depth) {
      names.insert(0, scope->text("name").str() + "::");
      scope = find("scope", scope->number("parent"));
    }
    return names;
  }

  void readSymbol(const Ld65Record& record) {
    if (!record.has("val"))
      return;
    const std::vector<uint32_t> definitions = record.numbers("def");
    Symbol symbol{.name = record.text("name").str(),
                  .value = record.number("val"),
                  .isLabel = record.text("type") == "lab",
                  .loc = locOf(definitions.size() == 1 ? find("line", definitions[0]) : nullptr)};
    if (const Ld65Record* parent = record.has("parent") ? find("sym", record.number("parent")) : nullptr) {
      symbol.scope = parent->text("name").str();
      return info_.symbols.push_back(std::move(symbol));
    }
    const Ld65Record* scope = find("scope", record.number("scope"));
    const std::string qualifier = qualifierOf(scope);
    if (qualifier.empty() || uses_[symbol.name] == 1)
      info_.symbols.push_back(symbol);
    if (qualifier.empty())
      return;
    if (uses_[symbol.name] != 1)
      info_.symbols.emplace_back(symbol).scope = scope->text("name").str();
    info_.symbols.emplace_back(std::move(symbol)).name.insert(0, qualifier);
  }

  const DebugFile& file_;
  std::map<StringRef, Ld65Table> tables_;
  DebugInfo info_;
  std::map<uint32_t, uint32_t> fileIndex_;
  SourceLines lines_;
  std::map<uint32_t, std::vector<Claim>> claims_; ///< By segment.
  std::map<StringRef, unsigned> uses_;            ///< How many symbols have each name.
};

} // namespace

bool isLd65File(StringRef text) { return text.consume_front("version") && text.ltrim().startswith("major="); }

DebugInfo readLd65File(const DebugFile& file) { return Ld65Reader(file).read(); }

std::vector<std::string> ld65Outputs(StringRef text) {
  std::vector<std::string> outputs;
  std::map<StringRef, Ld65Table> tables = ld65Tables(text);
  for (const auto& [id, segment] : tables["seg"])
    if (const std::string name = segment.text("oname").str();
        !name.empty() && !llvm::is_contained(outputs, name))
      outputs.push_back(name);
  return outputs;
}

} // namespace nibproof::input
