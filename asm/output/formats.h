// The forms in which `nibproof asm` writes its results.
#pragma once

#include "asm/program/assembly.h"

#include <llvm/Support/Error.h>

namespace nibproof::output {

enum class OutputFormat : uint8_t { Binary, Hex, Exec, Dos, AppleSingle };

/// "bin", "hex", "exec", "dos" or "applesingle".
std::optional<OutputFormat> parseOutputFormat(std::string_view name);
inline bool isText(OutputFormat format) {
  return format == OutputFormat::Hex || format == OutputFormat::Exec;
}

/// The files joined in order. The binary formats take the first one's load address; in the text
/// formats each keeps its own. Fails where the format cannot hold an address or a length.
llvm::Expected<std::string> formatOutput(OutputFormat format, std::span<const OutputFile> files);

/// One file in which each part lies at its own address, with zeros between. Where parts overlap, the later
/// holds.
OutputFile layOutTogether(std::span<const OutputFile> parts);

/// What the file's bytes overwrite, to the harm of typing or EXECing them.
std::optional<std::string> typingHazard(OutputFormat format, const OutputFile& file);

/// Gives each file a name of its own that is safe in any folder: the last part of the source's name
/// for it, or else `stem` and, where there are several, a number; then `extension`.
void nameOutputs(std::span<OutputFile> files, std::string_view stem, std::string_view extension);

/// "NAME = $0300" for each symbol, by value. A local label has its global one in front.
std::string formatSymbols(const Program& program);

/// A rule that Make and Ninja read.
std::string formatDependencies(std::span<const std::string> targets, std::span<const std::string> inputs);

} // namespace nibproof::output
