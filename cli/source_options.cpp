#include "cli/source_options.h"

#include "support/error.h"

namespace nibproof::cli {

using namespace spec;

namespace cl = llvm::cl;

SourceOptions::SourceOptions(Command& command)
    : dialect_("dialect", cl::sub(command.sub), cl::value_desc("merlin|merlin8|merlin32|edasm|sc"),
               cl::desc("The source's syntax (default: recognised from the source)")),
      includeDirs_("I", cl::sub(command.sub), cl::Prefix, cl::value_desc("DIR"),
                   cl::desc("Also look here for included files")),
      defines_("D", cl::sub(command.sub), cl::Prefix, cl::value_desc("NAME=VALUE"),
               cl::desc("Define a symbol")),
      modules_("link", cl::sub(command.sub), cl::value_desc("SOURCE"),
               cl::desc("Another module, placed after the source, that shares its ENT and EXT labels")) {}

std::vector<const cl::Option*> SourceOptions::flags() const {
  // A cl::list has an operator& of its own.
  return {&dialect_, std::addressof(includeDirs_), std::addressof(defines_), std::addressof(modules_)};
}

llvm::Expected<AssembleOptions> SourceOptions::get() const {
  AssembleOptions options;
  if (dialect_.getNumOccurrences() != 0) {
    options.dialect = parseDialect(dialect_.getValue());
    if (!options.dialect)
      return failure(llvm::Twine("unknown dialect '") + dialect_ +
                     "'; use merlin, merlin8, merlin32, edasm or sc");
  }
  options.includeDirs.assign(includeDirs_.begin(), includeDirs_.end());
  options.defines.assign(defines_.begin(), defines_.end());
  options.modules.assign(modules_.begin(), modules_.end());
  return options;
}

} // namespace nibproof::cli
