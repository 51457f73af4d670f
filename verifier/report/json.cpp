#include "support/hex.h"
#include "support/json_writer.h"
#include "verifier/report/digest.h"

#include <llvm/Support/raw_ostream.h>

namespace nibproof::report {
namespace {

constexpr int kSchema = 1;

void writePlace(JsonWriter& json, const Place& place) {
  json.text("file", place.file);
  json.number("line", place.line);
  json.number("column", place.column);
  json.number("address", place.address);
}

void writeRoutine(JsonWriter& json, const RoutineResult& routine, const std::string& source) {
  json.text("name", routine.name);
  json.number("entry", routine.entry);
  json.text("cpu", cpuName(routine.cpu));
  json.text("verdict", verdictName(routine.verdict));
  json.text("source", source);
  json.text("file", routine.place.file);
  json.number("line", routine.place.line);
  json.array("intervals", [&] {
    for (uint32_t cycles : routine.intervals)
      json.literal(std::to_string(cycles));
  });
  json.texts("established", routine.established);
  json.texts("notProved", routine.notProved);
  json.texts("assumptions", routine.assumptions);
  json.objects("regions", routine.regions, [&](const Region& region) {
    json.text("kind", regionName(region.kind));
    writePlace(json, region.place);
    json.text("verdict", verdictName(region.verdict));
  });
  json.objects("bursts", routine.shapes, [&](const BurstShape& shape) {
    writePlace(json, shape.place);
    json.text("shape", shape.pattern);
  });
  const RunSummary none;
  const RunSummary& run = routine.run ? *routine.run : none;
  json.object("run", [&] {
    json.flag("confirmed", run.confirmed);
    json.number("runs", run.runs);
    json.text("nibbles", hexBytes(run.nibbles));
  });
}

void writeFix(JsonWriter& json, const Fix& fix) {
  json.text("description", fix.description);
  json.text("file", fix.file);
  json.number("line", fix.line);
  json.number("removed", fix.removed);
  json.texts("lines", fix.lines);
  json.flag("applied", fix.applied);
}

void writeFinding(JsonWriter& json, const FindingGroup& group) {
  const Finding& finding = *group.finding;
  json.text("rule", ruleName(finding.rule));
  json.text("severity", severityName(finding.severity));
  if (finding.severity == Severity::Error)
    json.text("verdict", verdictName(finding.verdict));
  writePlace(json, finding.place);
  json.number("cycles", finding.cycles);
  json.number("wanted", finding.wanted);
  json.text("message", finding.message);
  json.texts("routines", group.routines);
  json.array("cpus", [&] {
    for (Cpu cpu : group.cpus)
      json.string(cpuName(cpu));
  });
  json.objects("causes", finding.causes, [&](const Remark& cause) {
    writePlace(json, cause.place);
    json.text("message", cause.message);
  });
  json.objects("path", finding.path, [&](const PathStep& step) {
    writePlace(json, step.place);
    json.text("instruction", step.instruction);
    json.number("cycles", step.cycles + step.extra);
    json.number("total", step.total);
    json.number("omitted", step.omitted);
  });
  json.texts("witness", finding.witness);
  json.text("stored", hexBytes(finding.stored));
  json.text("onDisk", hexBytes(finding.onDisk));
  json.texts("neededFacts", finding.neededFacts);
  json.texts("help", finding.help);
  if (finding.fix)
    json.object("fix", [&] { writeFix(json, *finding.fix); });
}

void writeCheck(JsonWriter& json, const CheckReport& check) {
  json.text("source", check.result.path);
  json.text("name", check.name);
  json.text("verdict", verdictName(check.result.verdict));
  json.objects("origins", check.result.origins, [&](const OriginRange& range) {
    json.number("first", range.first);
    json.number("last", range.last);
    json.text("verdict", range.refused ? "refused" : verdictName(range.verdict));
    json.text("reason", range.reason);
  });
}

} // namespace

void writeJson(llvm::raw_ostream& out, const Report& report) {
  JsonWriter json(out);
  json.object([&] {
    json.number("schema", kSchema);
    json.text("verdict", verdictName(report.verdict()));
    json.array("routines", [&] {
      for (const CheckReport& check : report.checks)
        for (const RoutineResult& routine : check.result.routines)
          json.object([&] { writeRoutine(json, routine, check.result.path); });
    });
    json.objects("findings", groupFindings(report),
                 [&](const FindingGroup& group) { writeFinding(json, group); });
    json.objects("checks", report.checks, [&](const CheckReport& check) { writeCheck(json, check); });
    json.objects("runs", report.runs, [&](const RunReport& run) {
      json.text("name", run.name);
      json.text("file", run.place.file);
      json.number("line", run.place.line);
      json.text("cpu", cpuName(run.cpu));
      json.flag("passed", run.passed());
      json.number("cycles", run.cycles);
    });
    json.objects("diagnostics", report.diagnostics, [&](const Diagnostic& diagnostic) {
      json.text("severity", severityName(severityOf(diagnostic.level)));
      json.text("file", diagnostic.path);
      json.number("line", diagnostic.line);
      json.number("column", diagnostic.column);
      json.text("message", diagnostic.message);
    });
  });
  out << '\n';
}

} // namespace nibproof::report
