#include "verifier/report/starter_project.h"

#include "asm/program/address_map.h"
#include "support/hex.h"
#include "verifier/report/digest.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <filesystem>

namespace nibproof::report {

using namespace spec;

namespace {

std::string tomlString(llvm::StringRef text) {
  std::string result = "\"";
  for (char c : text)
    if (c == '"' || c == '\\')
      result += {'\\', c};
    else if (static_cast<uint8_t>(c) < ' ' || c == '\x7F')
      result += "\\u" + hexDigits(c, 4);
    else
      result += c;
  return result + '"';
}

std::string comment(const std::string& text) {
  std::string line = "# " + printable(text);
  std::replace(line.begin(), line.end(), '\n', ' ');
  return line + '\n';
}

/// Nothing for an empty list.
std::string listLine(const std::string& key, const std::vector<std::string>& items) {
  return items.empty() ? "" : key + " = [" + llvm::join(llvm::map_range(items, tomlString), ", ") + "]\n";
}

std::string relativeTo(const std::string& folder, const std::string& path) {
  std::error_code error;
  const std::filesystem::path relative =
      std::filesystem::relative(path, folder.empty() ? "." : folder, error);
  return error || relative.empty() ? path : relative.string();
}

std::string inputLines(const Input& input, const std::string& folder) {
  std::string text = "source = " + tomlString(relativeTo(folder, input.path)) + "\n";
  if (input.origin)
    text += "origin = " + tomlString(hexWord(*input.origin)) + "\n";
  if (input.assemble.dialect)
    text += "dialect = " + tomlString(dialectName(*input.assemble.dialect)) + "\n";
  const auto pathLine = [&](const char* key, std::vector<std::string> paths) {
    for (std::string& path : paths)
      path = relativeTo(folder, path);
    return listLine(key, paths);
  };
  const AssembleOptions& options = input.assemble;
  return text + pathLine("debug", options.debugFiles) + pathLine("load", options.pieces) +
         pathLine("include", options.includeDirs) + listLine("define", options.defines) +
         pathLine("link", options.modules);
}

/// The list stays a comment where the source has its own, or where it would hold addresses that an edit
/// moves.
std::string entryLines(const CheckRequest& request, const CheckReport& check) {
  std::vector<std::string> names;
  for (const Setting& entry : request.options.entries)
    names.push_back(entry.text);
  if (!names.empty())
    return listLine("entry", names);
  for (const RoutineResult& routine : check.result.routines)
    if (!llvm::is_contained(names, routine.name))
      names.push_back(routine.name);
  if (names.empty())
    return comment("No entry reaches the code that writes. Name one:") + comment("entry = [\"WRITE\"]");
  const bool labelled =
      llvm::all_of(names, [&](const std::string& name) { return check.program.findSymbol(name) != nullptr; });
  const bool declared = !llvm::cantFail(buildCheckSpec(check.program, {})).entries.empty();
  if (labelled && !declared)
    return listLine("entry", names);
  return comment("Routines: " + llvm::join(names, ", "));
}

/// A routine with one shape is named by its label, which an edit does not move. Else each first store is.
std::string writesLines(const CheckReport& check) {
  const AddressMap map(check.program, Cpu::W65816);
  std::map<uint16_t, std::set<std::string>> byPlace;
  for (const RoutineResult& routine : check.result.routines) {
    const Op first = map.instruction(routine.entry).opcode.op;
    const bool byEntry = first != Op::JSR && !map.instruction(routine.entry).writesMemory() &&
                         llvm::all_of(routine.shapes, [&](const BurstShape& shape) {
                           return shape.pattern == routine.shapes[0].pattern;
                         });
    for (const BurstShape& shape : routine.shapes)
      if (byEntry)
        byPlace[routine.entry].insert(shape.pattern);
      else
        byPlace[shape.caller != 0 ? shape.caller : shape.place.address.value_or(0)].insert(shape.pattern);
  }
  // A claim on a store or a call is for every routine that gets there.
  for (const RoutineResult& routine : check.result.routines)
    for (const BurstShape& shape : routine.shapes)
      for (auto& [at, patterns] : byPlace)
        if (at == shape.place.address || shape.calls.contains(at))
          patterns.insert(shape.pattern);
  std::string lines;
  for (const auto& [at, patterns] : byPlace)
    if (map.holds(at))
      lines += "  " + tomlString(map.name(at) + "=" + llvm::join(patterns, " | ")) + ",\n";
  return lines.empty() ? ""
                       : comment("What it was proved to write. A change to that now fails the check.") +
                             "writes = [\n" + lines + "]\n";
}

std::string factLines(const CheckResult& result) {
  std::vector<std::string> facts;
  std::string lines;
  for (const FindingGroup& group : groupFindings(result)) {
    const Finding& finding = *group.finding;
    std::string fresh;
    for (const std::string& fact : finding.neededFacts)
      if (!llvm::is_contained(facts, fact))
        fresh += "  " + comment(tomlString(facts.emplace_back(fact)) + ",");
    if (!fresh.empty())
      lines += "  ## " + comment(describePlace(finding.place) + ": " + finding.message).substr(2) + fresh;
  }
  if (lines.empty())
    return "";
  return comment("The prover needs to know more. Uncomment each fact that is true.") + "assume = [\n" +
         lines + "]\n";
}

} // namespace

std::string projectHeading() {
  return "# `nibproof check` reads this file. Paths are relative to it, and keys are the names of the "
         "flags.\n";
}

std::string checkTable(const CheckRequest& request, const CheckReport& check, const std::string& folder) {
  std::string text = "\n[[check]]\n" + inputLines(request.input, folder) + entryLines(request, check);
  if (request.options.machine)
    text += "machine = " + tomlString(machineName(*request.options.machine)) + "\n";
  return text + writesLines(check) + factLines(check.result) + "# cpu = [\"6502\", \"65c02\", \"65816\"]\n" +
         (check.program.editable ? "# any-origin = true   # prove it at each of the 256 offsets in a page\n"
                                 : "") +
         "# strict = true       # fail on warnings\n";
}

} // namespace nibproof::report
