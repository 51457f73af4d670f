#include "lsp/name_index.h"

#include "asm/isa/isa.h"
#include "verifier/media/fs/mount.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <set>

namespace nibproof::lsp {

using namespace assembler;

namespace {

Name nameAtWord(Name model, StringRef line, StringRef word) {
  model.text = word.str();
  model.span.first = word.begin() - line.begin();
  model.span.end = model.span.first + word.size();
  return model;
}

/// A macro may stand in for an op that the 6502 lacks.
bool mayBeMacro(const Keyword* keyword) {
  return keyword == nullptr || keyword->role == Keyword::Role::Sweet16 ||
         (keyword->role == Keyword::Role::Instruction && keyword->argument > static_cast<uint8_t>(Op::TYA));
}

bool namesArgument(StringRef text) {
  for (size_t at = text.find(']'); at != StringRef::npos && at + 1 < text.size(); at = text.find(']', at + 1))
    if (is(text[at + 1], kDigit) || text[at + 1] == '#')
      return true;
  return false;
}

} // namespace

NameIndex::NameIndex(const Assembly& assembly, AssembleOptions options)
    : program_(assembly.program), reader_(assembly.dialect) {
  for (const SourceFile& source : program_.files)
    files_.push_back({&source});
  options.files = media::withImages(std::move(options.files));
  for (uint32_t file = 0; file < program_.files.size() && program_.editable && !assembly.isForeign; ++file) {
    FileSet found(options);
    Scope scope;
    if (!files_[file].entered && !llvm::errorToBool(found.add(pathOf(file), "").takeError()))
      addFile(file, {found, 0}, scope);
  }
  std::set<std::pair<uint32_t, uint32_t>> assembled;
  for (const Symbol& symbol : program_.symbols)
    assembled.emplace(symbol.loc.file, symbol.loc.line - 1);
  for (size_t index = 0; index < names_.size(); ++index)
    if (const Name& name = names_[index]; name.defines) {
      std::vector<size_t>& all = definitions_[keyOf(name.scope, name)];
      const bool leads = name.kind != Name::Kind::Variable && assembled.contains({name.file, name.span.line});
      all.insert(leads ? all.begin() : all.end(), index);
    }
}

std::string NameIndex::keyOf(const std::string& scope, const Name& name) const {
  const std::string key = name.kind == Name::Kind::Macro ? "macro " + name.text : scope + "\n" + name.text;
  return program_.caseSensitive ? key : StringRef(key).upper();
}

void NameIndex::addFile(uint32_t file, Search search, Scope& scope) {
  File& own = files_[file];
  own.entered = scope;
  StringRef(own.source->text).split(own.lines, '\n');
  for (uint32_t number = 0; number < own.lines.size(); ++number) {
    const Line line = reader_.split(own.lines[number]);
    addDefinition(line, {.file = file, .span = {number}, .macro = scope.macro, .defines = true}, scope);
    addUses(line, {.file = file, .span = {number}, .scope = scope.label, .macro = scope.macro});
    if (!scope.macro.empty() && namesArgument(line.text))
      takesArguments_[scope.macro] = true;
    if (const Keyword* keyword = reader_.keywordOf(line);
        keyword != nullptr && keyword->role == Keyword::Role::EndMacro)
      scope.macro.clear();
    addInclude(line, search, scope);
  }
}

void NameIndex::addInclude(const Line& line, Search search, Scope& scope) {
  for (const StringRef name : reader_.includedBy(line)) {
    llvm::Expected<std::optional<uint32_t>> result =
        search.files.find(name, search.from, reader_.syntax().includeNames);
    const std::optional<uint32_t> found = llvm::errorToBool(result.takeError()) ? std::nullopt : *result;
    if (!found)
      continue;
    const SourceFile& source = search.files[*found];
    const std::string path = realPath(source.path);
    auto known = llvm::find_if(files_, [&](const File& each) { return each.source->path == source.path; });
    if (known == files_.end())
      known = llvm::find_if(files_, [&](const File& each) { return realPath(each.source->path) == path; });
    const auto file = static_cast<uint32_t>(known - files_.begin());
    if (file == files_.size())
      files_.push_back({&skippedFiles_.emplace_back(source)});
    // The labels of a file that was skipped leave the scope as it was.
    Scope within = scope;
    if (!files_[file].entered)
      addFile(file, {search.files, *found}, file < program_.files.size() ? scope : within);
    return;
  }
}

void NameIndex::addDefinition(const Line& line, Name place, Scope& scope) {
  const Syntax& syntax = reader_.syntax();
  const Keyword* keyword = reader_.keywordOf(line);
  const bool opensMacro = keyword != nullptr && keyword->role == Keyword::Role::Macro;
  const StringRef word = opensMacro && syntax.dialect == Dialect::Sc ? wordAt(line.operand) : line.label;
  if (word.empty())
    return;
  Name& name = names_.emplace_back(nameAtWord(std::move(place), line.text, word));
  const bool isPrivate = !scope.macro.empty() && (syntax.macroLabelsArePrivate || word[0] == ':');
  if (opensMacro) {
    name.kind = Name::Kind::Macro;
    // In Merlin, a MAC within a body starts a second macro, whose lines are the first one's too.
    if (!scope.macro.empty())
      takesArguments_[scope.macro] = true;
    scope.macro = keyOf("", name);
    takesArguments_.try_emplace(scope.macro, false);
  } else if (word[0] == ']' || isOneOf(line.op, {".SE"})) {
    name.kind = Name::Kind::Variable;
  } else if (isPrivate || word[0] == (syntax.dialect == Dialect::Sc ? '.' : ':')) {
    name.kind = Name::Kind::Local;
    name.scope = isPrivate ? scope.macro : scope.label;
  } else {
    name.kind = isOneOf(line.op, {"=", "EQU", ".EQ", ".EQU"}) ? Name::Kind::Constant : Name::Kind::Label;
    scope.label = name.text;
  }
}

void NameIndex::addUses(const Line& written, const Name& model) {
  const Dialect dialect = reader_.syntax().dialect;
  Line line = written;
  const Keyword* keyword = reader_.keywordOf(line);
  // Merlin's PMC takes the macro's name, and then a sign or a blank. S-C calls one with `>` or `_` in front.
  if (dialect == Dialect::Merlin && isOneOf(line.op, {"PMC", ">>>"}) && !is(*line.operand, kFieldEnd)) {
    line.op = between(line.operand, skip(line.operand, kWord | kDigit));
    line.operand = is(*line.op.end(), kFieldEnd) ? skip(line.op.end(), kBlank) : line.op.end() + 1;
    keyword = nullptr;
  }
  const StringRef callee = dialect == Dialect::Merlin && mayBeMacro(keyword)            ? line.op
                           : dialect == Dialect::Sc && line.op.find_first_of(">_") == 0 ? line.op.drop_front()
                                                                                        : "";
  Wording wording = keyword == nullptr                            ? Wording::Arguments
                    : keyword->role == Keyword::Role::Instruction ? Wording::Instruction
                                                                  : Wording::Directive;
  bool hasOperand = !line.op.empty();
  if (!callee.empty()) {
    Name& call = names_.emplace_back(nameAtWord(model, line.text, callee));
    call.kind = callee[0] == ']' ? Name::Kind::Variable : Name::Kind::Macro;
    if (const auto macro = takesArguments_.find(keyOf("", call)); macro != takesArguments_.end()) {
      wording = Wording::Arguments;
      hasOperand = macro->second;
    }
  }
  const StringRef operand = hasOperand ? reader_.operandOf(line, wording) : StringRef(line.operand, 0);
  if (wording == Wording::Arguments || reader_.takesNames(line))
    llvm::append_range(names_, usesIn(model, line.text, operand, wording));
  const StringRef comment = between(operand.end(), line.text.end());
  for (StringRef rest = comment.substr(comment.find(";@")); rest.consume_front(";@");
       rest = rest.substr(rest.find(";@"))) {
    const auto [first, words] = llvm::getToken(rest.split(';').first);
    if (!isOneOf(first, {"writes", "allow", "intend", "entry", "exit"}))
      llvm::append_range(names_,
                         usesIn(model, line.text, words.ltrim().split("  ").first, Wording::Annotation));
  }
}

std::vector<Name> NameIndex::usesIn(const Name& model, StringRef line, StringRef words,
                                    Wording wording) const {
  std::vector<Name> uses;
  for (const StringRef word : reader_.namesIn(words, wording)) {
    Name use = nameAtWord(model, line, word);
    // As in WRITE:LOOP.
    if (wording == Wording::Annotation && word[0] == ':' && !uses.empty() &&
        uses.back().span.end == use.span.first)
      use.scope = uses.back().text;
    uses.push_back(std::move(use));
  }
  return uses;
}

std::vector<Name> NameIndex::usesInSetting(StringRef text) const {
  return usesIn({}, text, text, Wording::Annotation);
}

StringRef NameIndex::lineText(uint32_t file, uint32_t line) const {
  return line < linesOf(file).size() ? linesOf(file)[line] : "";
}

const Name* NameIndex::at(uint32_t file, uint32_t line, uint32_t column) const {
  const Name* before = nullptr;
  for (const Name& name : names_)
    if (name.file == file && name.span.line == line && name.span.first <= column && column <= name.span.end) {
      if (column < name.span.end)
        return &name;
      before = &name;
    }
  return before;
}

const Name* NameIndex::definitionOf(const Name& use) const {
  if (use.defines)
    return &use;
  for (const std::string& scope : {use.macro.empty() ? use.scope : use.macro, use.scope, std::string()}) {
    const auto found = definitions_.find(keyOf(scope, use));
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
        meant != nullptr && keyOf(meant->scope, *meant) == keyOf(definition.scope, definition))
      uses.push_back(&name);
  return uses;
}

std::vector<const Name*> NameIndex::visibleAt(uint32_t file, uint32_t line) const {
  Scope scope = files_[file].entered.value_or(Scope());
  for (const Name& name : names_)
    if (name.file == file && name.span.line <= line) {
      scope.macro = name.macro;
      if (name.defines && (name.kind == Name::Kind::Label || name.kind == Name::Kind::Constant))
        scope.label = name.text;
    }
  std::vector<const Name*> visible;
  for (const auto& [key, indexes] : definitions_)
    if (const Name& name = names_[indexes.front()];
        name.scope.empty() || name.scope == scope.label || name.scope == scope.macro)
      visible.push_back(&name);
  return visible;
}

} // namespace nibproof::lsp
