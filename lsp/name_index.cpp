#include "lsp/name_index.h"

#include "asm/source/line.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::lsp {

using namespace assembler;

namespace {

bool isOneOf(StringRef op, std::initializer_list<StringRef> words) {
  return llvm::any_of(words, [&](StringRef word) { return op.equals_insensitive(word); });
}

/// Their operands are text, hex or a file's name.
bool takesNoNames(StringRef op) {
  return isOneOf(op,
                 {"ASC", "DCI",     "INV",  "FLS",    "REV", "STR",   "STRL", "HEX", "PUT", "PUTBIN", "USE",
                  "DSK", "SAV",     "LNK",  "TTL",    "TYP", "LST",   "EXP",  "TR",  "CYC", "XC",     "CAS",
                  "KBD", "INCLUDE", "CHN",  "MACLIB", "MSB", "SBTL",  "CHR",  ".AS", ".AT", ".AZ",    ".AC",
                  ".HS", ".IN",     ".INB", ".TF",    ".TI", ".LIST", ".OP",  ".MA"});
}

/// Up to the first blank that is in no string and no braces. In Merlin a `;` there parts a macro's arguments.
StringRef operandOf(const Line& line, Dialect dialect) {
  const StringRef rest = between(line.operand, line.text.end());
  if (rest.startswith(";") || line.op.empty())
    return rest.take_front(0);
  size_t end = 0;
  for (int depth = 0; end < rest.size() && (depth > 0 || !is(rest[end], kBlank)); ++end) {
    if (rest[end] == ';' && dialect != Dialect::Merlin)
      break;
    depth += rest[end] == '{' ? 1 : rest[end] == '}' ? -1 : 0;
    if (rest[end] == '"' || rest[end] == '\'')
      end += rest.substr(end + 2, 1) == rest.substr(end, 1) ? 2 : 1;
  }
  return rest.take_front(end);
}

} // namespace

NameIndex::NameIndex(const Assembly& assembly)
    : dialect_(assembly.dialect), caseSensitive_(assembly.program.caseSensitive),
      lines_(assembly.program.files.size()) {
  for (uint32_t file = 0; file < lines_.size() && assembly.program.editable && !assembly.isForeign; ++file) {
    StringRef(assembly.program.files[file].text).split(lines_[file], '\n');
    Scope scope;
    for (uint32_t number = 0; number < lines_[file].size(); ++number)
      addLine(file, number, scope);
  }
  for (size_t index = 0; index < names_.size(); ++index)
    if (names_[index].defines)
      definitions_[keyOf(names_[index].scope, names_[index].text)].push_back(index);
}

std::string NameIndex::keyOf(const std::string& scope, const std::string& text) const {
  const std::string key = scope + " " + text;
  return caseSensitive_ ? key : StringRef(key).upper();
}

void NameIndex::addLine(uint32_t file, uint32_t number, Scope& scope) {
  const StringRef text = lines_[file][number];
  const Line line = splitLine(text, dialect_ == Dialect::Sc);
  const StringRef operand = operandOf(line, dialect_);
  const auto define = [&](StringRef word, Name::Kind kind, const std::string& within) {
    const auto first = static_cast<uint32_t>(word.begin() - text.begin());
    names_.push_back({file,
                      {number, first, static_cast<uint32_t>(first + word.size())},
                      word.str(),
                      within,
                      scope.macro,
                      true,
                      kind});
  };
  if (const StringRef macro = isOneOf(line.op, {"MAC"})   ? line.label
                              : isOneOf(line.op, {".MA"}) ? operand
                                                          : "";
      !macro.empty()) {
    define(macro, Name::Kind::Macro, "");
    scope.macro = "macro " + macro.str();
  } else if (!line.label.empty()) {
    const bool isPrivate = !scope.macro.empty() && (dialect_ == Dialect::Merlin || line.label[0] == ':');
    if (line.label[0] == ']' || isOneOf(line.op, {".SE"}))
      define(line.label, Name::Kind::Variable, "");
    else if (isPrivate || line.label[0] == (dialect_ == Dialect::Sc ? '.' : ':'))
      define(line.label, Name::Kind::Local, isPrivate ? scope.macro : scope.label);
    else
      define(line.label, isOneOf(line.op, {"=", "EQU", ".EQ"}) ? Name::Kind::Constant : Name::Kind::Label,
             "");
    if (names_.back().kind == Name::Kind::Label || names_.back().kind == Name::Kind::Constant)
      scope.label = line.label.str();
  }
  const Name model{.file = file, .span = {number}, .scope = scope.label, .macro = scope.macro};
  // An op may be a macro. S-C calls one with `>` or `_` in front.
  if (dialect_ == Dialect::Merlin || (dialect_ == Dialect::Sc && line.op.find_first_of(">_") == 0))
    addUses(model, text, line.op.drop_front(dialect_ == Dialect::Sc ? 1 : 0), false);
  if (!takesNoNames(line.op))
    addUses(model, text, operand, false);
  const StringRef comment = between(operand.end(), text.end());
  for (StringRef rest = comment.substr(comment.find(";@")); rest.consume_front(";@");
       rest = rest.substr(rest.find(";@"))) {
    const auto [keyword, words] = llvm::getToken(rest.split(';').first);
    if (!isOneOf(keyword, {"writes", "allow", "intend", "entry", "exit"}))
      addUses(model, text, words.ltrim().split("  ").first, true);
  }
  if (isOneOf(line.op, {"<<<", "EOM", ".EM"}))
    scope.macro.clear();
}

void NameIndex::addUses(const Name& model, StringRef line, StringRef words, bool inAnnotation) {
  // In Merlin's own expressions a dot is an operator.
  const auto inName = [&](char c) {
    return is(c, kWord | kDigit) || (c == '.' && dialect_ != Dialect::Merlin);
  };
  std::string scope = model.scope;
  for (size_t at = 0, end = 0; at < words.size(); at = std::max(end, at + 1)) {
    const char first = words[at];
    if (first == '"' || first == '\'') {
      end = at + (words.substr(at + 2, 1) == words.substr(at, 1) ? 3 : 2);
      continue;
    }
    if (words.substr(at, 2) == "..") {
      end = at + 2;
      continue;
    }
    if (!inName(first) && !StringRef("$:]").contains(first))
      continue;
    const bool followsName = inAnnotation && at != 0 && inName(words[at - 1]) && first == ':';
    for (end = at + 1; end < words.size() && inName(words[end]) && words.substr(end, 2) != "..";)
      ++end;
    const StringRef word = words.slice(at, end);
    const bool isRegister = word.size() == 1 && StringRef("AXYSaxys").contains(first) &&
                            (inAnnotation ? at == 0 : at != 0 && words[at - 1] == ',' && first != 'A');
    if (first == '$' || is(first, kDigit) || isRegister)
      continue;
    Name& use = names_.emplace_back(model);
    use.text = word.str();
    use.scope = followsName ? scope : model.scope;
    use.span.first = word.begin() - line.begin();
    use.span.end = use.span.first + word.size();
    scope = use.text;
  }
}

StringRef NameIndex::lineText(uint32_t file, uint32_t line) const {
  return line < lines_[file].size() ? lines_[file][line] : "";
}

const Name* NameIndex::at(uint32_t file, uint32_t line, uint32_t column) const {
  const auto found = llvm::find_if(names_, [&](const Name& name) {
    return name.file == file && name.span.line == line && name.span.first <= column &&
           column <= name.span.end;
  });
  return found != names_.end() ? &*found : nullptr;
}

const Name* NameIndex::definitionOf(const Name& use) const {
  if (use.defines)
    return &use;
  for (const std::string& scope : {use.macro, use.scope, std::string()}) {
    const auto found = definitions_.find(keyOf(scope, use.text));
    if (found == definitions_.end())
      continue;
    const Name* chosen = &names_[found->second.front()];
    for (size_t index : found->second)
      if (const Name& other = names_[index];
          other.kind == Name::Kind::Variable && other.file == use.file && other.span.line <= use.span.line)
        chosen = &other;
    return chosen;
  }
  return nullptr;
}

std::vector<const Name*> NameIndex::usesOf(const Name& definition) const {
  std::vector<const Name*> uses;
  for (const Name& name : names_)
    if (const Name* meant =
            StringRef(name.text).equals_insensitive(definition.text) ? definitionOf(name) : nullptr;
        meant != nullptr && keyOf(meant->scope, meant->text) == keyOf(definition.scope, definition.text))
      uses.push_back(&name);
  return uses;
}

std::vector<const Name*> NameIndex::visibleAt(uint32_t file, uint32_t line) const {
  Scope scope;
  for (const Name& name : names_)
    if (name.file == file && name.span.line <= line) {
      scope.macro = name.macro;
      if (name.defines && (name.kind == Name::Kind::Label || name.kind == Name::Kind::Constant))
        scope.label = name.text;
    }
  std::vector<const Name*> visible;
  for (const auto& [key, indexes] : definitions_)
    if (const Name& name = names_[indexes.front()];
        name.scope.empty() || (name.file == file && (name.scope == scope.label || name.scope == scope.macro)))
      visible.push_back(&name);
  return visible;
}

} // namespace nibproof::lsp
