// nibproof asm
#include "asm/output/formats.h"
#include "cli/source_options.h"
#include "support/error.h"
#include "support/hex.h"
#include "support/write_file.h"
#include "verifier/driver/check.h"
#include "verifier/driver/plan.h"
#include "verifier/input/load.h"
#include "verifier/media/fs/mount.h"
#include "verifier/spec/parse.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <unistd.h>

namespace nibproof::cli {

using namespace input;
using namespace output;

namespace {

namespace cl = llvm::cl;
namespace fs = llvm::sys::fs;

Exit runAsm();

Command command("asm", "Assemble Merlin, EDASM or S-C source", "SOURCE [options]",
                "nibproof asm writer.s -o writer.bin --listing -", runAsm);
cl::opt<std::string> source(cl::Positional, cl::sub(command.sub), cl::desc("SOURCE"));
cl::opt<std::string> output(
    "o", cl::sub(command.sub), cl::value_desc("FILE"),
    cl::desc("The output file, - for standard output, or a folder for the files that the source names"));
cl::opt<std::string>
    formatName("format", cl::sub(command.sub), cl::value_desc("bin|hex|exec|dos|applesingle"),
               cl::desc("The output's form (default: bin); hex and exec go to standard output"),
               cl::init("bin"));
cl::opt<std::string> listing("listing", cl::sub(command.sub), cl::value_desc("FILE"),
                             cl::desc("Write a listing with each line's bytes and cycles"));
cl::opt<std::string> symbols("symbols", cl::sub(command.sub), cl::value_desc("FILE"),
                             cl::desc("Write the symbols and their values"));
cl::opt<std::string> depfile("depfile", cl::sub(command.sub), cl::value_desc("FILE"),
                             cl::desc("Write the files that were read, as a rule for Make or Ninja"));
cl::opt<bool> carriageReturns("cr", cl::sub(command.sub),
                              cl::desc("End the lines of hex and exec with CR, as an Apple II needs"));
cl::opt<std::string> origin("origin", cl::sub(command.sub), cl::value_desc("ADDR"),
                            cl::desc("Where a REL module, or a source with no origin, is to run"));
SourceOptions sourceOptions(command);

struct Product {
  std::string path;
  std::string content;
};

void warn(const std::string& message, Diagnostic::Level level = Diagnostic::Level::Warning) {
  const Diagnostic diagnostic{level, message, source};
  printDiagnostics(llvm::errs(), {&diagnostic, 1});
}

llvm::Expected<std::vector<Product>> objectFiles(OutputFormat format, Assembly& assembly) {
  std::vector<OutputFile>& files = assembly.outputs;
  const bool toFolder =
      output.empty() ? !isText(format) : output.back() == '/' || (output != "-" && fs::is_directory(output));
  const char* extension = !toFolder || isText(format)           ? ""
                          : format == OutputFormat::AppleSingle ? ".as"
                                                                : ".bin";
  // A source's files are joined as the original assembler's would be. The parts of a dump are one program.
  if (assembly.program.files.empty() && files.size() > 1 && !toFolder && !isText(format)) {
    files = {layOutTogether(files)};
    warn("the dump is not one run of addresses; the output starts at " + hexWord(files[0].origin) +
         " and has zeros in the gaps");
  }
  for (const OutputFile& file : files)
    if (const std::optional<std::string> hazard = typingHazard(format, file))
      warn("the output writes over " + *hazard);
  nameOutputs(files, llvm::sys::path::stem(source.substr(folderOf(source).size())), extension);
  std::vector<Product> products;
  if (!toFolder) {
    auto content = formatOutput(format, files);
    if (!content)
      return content.takeError();
    if (output == "-" && !isText(format) && ::isatty(STDOUT_FILENO) != 0)
      return failure("a binary would garble the terminal; use --format hex, or redirect the output");
    products.push_back({output.empty() ? "-" : output.getValue(), std::move(*content)});
    return products;
  }
  for (const OutputFile& file : files) {
    auto content = formatOutput(format, {&file, 1});
    if (!content)
      return content.takeError();
    std::string path = output + (output.empty() || output.back() == '/' ? "" : "/") + file.name;
    if (isText(format))
      path += "." + formatName;
    if (fs::is_symlink_file(path))
      return failure("cannot write " + path +
                     ": it is a link, which may lead out of the output folder; name it with -o");
    products.push_back({std::move(path), std::move(*content)});
  }
  return products;
}

/// Checks every path before it writes the first.
llvm::Error writeAll(const std::vector<Product>& products, const std::vector<std::string>& inputs) {
  std::map<std::string, int> uses;
  for (const Product& product : products) {
    if (llvm::Error error = refuseToOverwrite(product.path, inputs))
      return error;
    if (llvm::Error error = media::refuseToReplaceImage(product.path, product.content))
      return error;
    if (product.path != "-" && fs::is_directory(product.path))
      return failure("cannot write " + product.path + ": it is a folder");
    if (product.path == "-" || (fs::exists(product.path) && !fs::is_regular_file(product.path)))
      continue;
    llvm::SmallString<256> folder;
    const llvm::StringRef parent = llvm::sys::path::parent_path(product.path);
    if (const std::error_code error = fs::real_path(parent.empty() ? "." : parent, folder))
      return failure("cannot write " + product.path + ": " + error.message());
    if (++uses[(folder + "/" + llvm::sys::path::filename(product.path)).str()] > 1)
      return failure("two outputs would both be written to " + product.path);
  }
  for (const Product& product : products)
    if (llvm::Error error = writeFile(product.path, product.content))
      return error;
  return llvm::Error::success();
}

Exit runAsm() {
  if (source.empty())
    return refuse("asm needs a source file, as in: nibproof asm writer.s");
  const std::optional<OutputFormat> format = parseOutputFormat(formatName.getValue());
  if (llvm::StringRef(formatName).equals_insensitive("omf"))
    return refuse("nibproof does not write OMF; it assembles a REL module to run at --origin");
  if (!format)
    return refuse("unknown format '" + formatName + "'; use bin, hex, exec, dos or applesingle");
  if (carriageReturns && !isText(*format))
    return refuse("--cr goes with --format hex or exec");
  auto options = sourceOptions.get();
  if (!options)
    return refuse(options.takeError());
  options->describe = !symbols.empty() || !listing.empty();
  options->listing = !listing.empty();

  std::optional<uint32_t> address;
  if (origin.getNumOccurrences() != 0)
    if (llvm::Error error = spec::parseNumber(settingOf(origin), 0, 0xFFFF).moveInto(address))
      return refuse(std::move(error));

  Assembly assembly = load(source, address, *options);
  if (assembly.ok() && !listing.empty() &&
      !(options->totals = driver::provedTotals(assembly.program)).empty())
    assembly = load(source, address, *options);
  if (assembly.ok() && assembly.outputs.empty())
    assembly.diagnostics.push_back({Diagnostic::Level::Warning, "the source makes no bytes", source});
  printDiagnostics(llvm::errs(), assembly.diagnostics);
  if (!assembly.ok())
    return Exit::BadInput;

  auto products = objectFiles(*format, assembly);
  if (!products)
    return refuse(products.takeError());
  std::vector<std::string> targets;
  for (Product& product : *products) {
    if (product.path != "-")
      targets.push_back(product.path);
    if (carriageReturns)
      std::replace(product.content.begin(), product.content.end(), '\n', '\r');
  }
  for (const std::string& path :
       llvm::concat<const std::string>(targets, llvm::ArrayRef<std::string>(listing.getValue())))
    if (driver::isSourceName(path) && fs::is_regular_file(path))
      return refuse("cannot write " + path + ": that would overwrite a source");
  std::vector<std::string> inputs;
  for (const std::string& input : assembly.inputs())
    if (std::string file = hostFileOf(input); !llvm::is_contained(inputs, file))
      inputs.push_back(std::move(file));
  if (!listing.empty())
    products->push_back({listing, std::move(assembly.listing)});
  if (!symbols.empty())
    products->push_back({symbols, formatSymbols(assembly.program)});
  if (!depfile.empty() && targets.empty())
    return refuse("--depfile needs an output file to make a rule for; give one with -o");
  if (!depfile.empty())
    products->push_back({depfile, formatDependencies(targets, inputs)});
  if (llvm::Error error = writeAll(*products, inputs))
    return refuse(std::move(error));
  if (*format == OutputFormat::Exec && !carriageReturns && !targets.empty())
    warn("these lines end with LF, and an Apple II needs CR; --cr writes that", Diagnostic::Level::Note);
  return Exit::Success;
}

} // namespace
} // namespace nibproof::cli
