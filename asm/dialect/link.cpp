#include "asm/dialect/link.h"

#include <llvm/ADT/STLExtras.h>

namespace nibproof::assembler {
namespace {

/// Two rounds are enough, unless an external label decides a size or a condition.
constexpr int kMostRounds = 8;

uint32_t endOf(const OutputFile& file) { return file.origin + static_cast<uint32_t>(file.bytes.size()); }

void addError(Assembly& assembly, const Program& program, SourceLoc loc, std::string message) {
  assembly.diagnostics.push_back({Diagnostic::Level::Error, std::move(message),
                                  loc.line != 0 ? program.files[loc.file].path : program.path, loc.line,
                                  loc.column, std::string(program.lineText(loc))});
}

/// An annotation means its own module's labels. Where an earlier module has others of those names, the
/// annotation gets a scope of its own, with copies that are found first.
void keepNames(Annotation& annotation, const Program& module, Program& whole) {
  std::vector<Symbol> named;
  bool hidden = false;
  for (const Symbol& symbol : module.symbols) {
    if (!StringRef(annotation.text).contains_insensitive(symbol.name) ||
        !(symbol.scope.empty() || symbol.scope == annotation.scope))
      continue;
    const Symbol* earlier = whole.findSymbol(symbol.name, annotation.scope);
    hidden |= earlier != nullptr && earlier->value != symbol.value;
    named.push_back({symbol.name, symbol.value, false, module.path + ":" + annotation.scope, symbol.loc});
  }
  if (!hidden)
    return;
  annotation.scope = named[0].scope;
  whole.symbols.insert(whole.symbols.begin(), named.begin(), named.end());
}

void append(Assembly& whole, Assembly module) {
  Program& to = whole.program;
  Program& from = module.program;
  const auto renumber = [filesAbove = static_cast<uint32_t>(to.files.size())](auto& items) {
    for (auto& item : items)
      item.loc.file += filesAbove;
  };
  renumber(from.statements);
  renumber(from.symbols);
  renumber(from.annotations);
  for (Annotation& annotation : from.annotations)
    keepNames(annotation, from, to);
  for (Segment& segment : from.segments) {
    if (Segment* last = to.segments.empty() ? nullptr : &to.segments.back();
        last != nullptr && last->origin + last->bytes.size() == segment.origin)
      llvm::append_range(last->bytes, segment.bytes);
    else
      to.segments.push_back(std::move(segment));
  }
  for (OutputFile& file : module.outputs) {
    if (!whole.outputs.empty() && endOf(whole.outputs.back()) == file.origin)
      llvm::append_range(whole.outputs.back().bytes, file.bytes);
    else
      whole.outputs.push_back(std::move(file));
  }
  llvm::append_range(to.files, from.files);
  llvm::append_range(to.statements, from.statements);
  llvm::append_range(to.symbols, from.symbols);
  llvm::append_range(to.annotations, from.annotations);
  llvm::append_range(whole.diagnostics, module.diagnostics);
  whole.listing += module.listing;
}

/// Assembles every module once, and puts their ENT labels in `exports`.
Assembly linkOnce(AssembleOptions options, ModuleAssembler assembleModule,
                  const llvm::StringMap<uint32_t>& imports, llvm::StringMap<uint32_t>& exports) {
  Assembly whole;
  llvm::StringMap<std::string> owners;
  for (size_t index = 0; index <= options.modules.size(); ++index) {
    auto [assembly, entries] = assembleModule(index, options, imports);
    const Program& program = assembly.program;
    for (const Symbol& entry : entries) {
      exports.try_emplace(entry.name, entry.value);
      if (const auto [owner, isNew] = owners.try_emplace(entry.name, program.path); !isNew)
        addError(assembly, program, entry.loc,
                 "'" + entry.name + "' is already an entry of " + owner->second);
    }
    if (index == 0) {
      whole = std::move(assembly);
    } else {
      if (!assembly.outputs.empty() && assembly.outputs[0].origin == kAddresses)
        addError(assembly, program, {}, "the modules before this one end at $FFFF, which leaves it no room");
      append(whole, std::move(assembly));
    }
    if (!whole.outputs.empty()) {
      options.defaultOrigin = endOf(whole.outputs.back());
      options.originShift = 0;
    }
  }
  return whole;
}

} // namespace

Assembly linkModules(const AssembleOptions& options, ModuleAssembler assembleModule) {
  llvm::StringMap<uint32_t> imports;
  for (int round = 1;; ++round) {
    llvm::StringMap<uint32_t> exports;
    Assembly whole = linkOnce(options, assembleModule, imports, exports);
    if (exports == imports)
      return whole;
    if (round == kMostRounds) {
      addError(whole, whole.program, {},
               "the modules' addresses still change after " + std::to_string(round) +
                   " rounds; an external label decides a size or a condition");
      return whole;
    }
    imports = std::move(exports);
  }
}

} // namespace nibproof::assembler
