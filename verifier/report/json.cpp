#include "asm/hex.h"
#include "verifier/report/digest.h"
#include "verifier/report/json_writer.h"

namespace nibproof {
namespace {

constexpr int kSchema = 1;

template <typename T>
llvm::json::Value orNull(const std::optional<T>& number) {
  return number ? llvm::json::Value(int64_t{*number}) : nullptr;
}

void writePlace(JsonWriter& json, const Place& place) {
  json.text("file", place.file);
  json.attribute("line", place.line);
  json.attribute("column", place.column);
  json.attribute("address", orNull(place.address));
}

void writeRoutine(JsonWriter& json, const RoutineResult& routine, const std::string& source) {
  json.text("name", routine.name);
  json.attribute("entry", routine.entry);
  json.text("cpu", cpuName(routine.cpu));
  json.text("verdict", verdictName(routine.verdict));
  json.text("source", source);
  json.text("file", routine.place.file);
  json.attribute("line", routine.place.line);
  json.attribute("intervals", llvm::json::Array(routine.intervals));
  json.texts("established", routine.established);
  json.texts("assumptions", routine.assumptions);
  const RunSummary none;
  const RunSummary& run = routine.run ? *routine.run : none;
  json.attributeObject("run", [&] {
    json.attribute("confirmed", run.confirmed);
    json.attribute("runs", run.runs);
    json.text("nibbles", hexBytes(run.nibbles));
  });
}

void writeFix(JsonWriter& json, const Fix& fix) {
  json.text("description", fix.description);
  json.text("file", fix.file);
  json.attribute("line", fix.line);
  json.attribute("removed", fix.removed);
  json.texts("lines", fix.lines);
  json.attribute("applied", fix.applied);
}

void writeFinding(JsonWriter& json, const FindingGroup& group) {
  const Finding& finding = *group.finding;
  json.text("rule", ruleName(finding.rule));
  json.text("severity", severityName(finding.severity));
  if (finding.severity == Severity::Error)
    json.text("verdict", verdictName(finding.verdict));
  writePlace(json, finding.place);
  json.attribute("cycles", orNull(finding.cycles));
  json.attribute("wanted", orNull(finding.wanted));
  json.text("message", finding.message);
  json.texts("routines", group.routines);
  json.attributeArray("cpus", [&] {
    for (Cpu cpu : group.cpus)
      json.value(llvm::StringRef(cpuName(cpu)));
  });
  json.objects("causes", finding.causes, [&](const Remark& cause) {
    writePlace(json, cause.place);
    json.text("message", cause.message);
  });
  json.objects("path", finding.path, [&](const PathStep& step) {
    writePlace(json, step.place);
    json.text("instruction", step.instruction);
    json.attribute("cycles", step.cycles + step.extra);
    json.attribute("total", step.total);
    json.attribute("omitted", step.omitted);
  });
  json.texts("witness", finding.witness);
  json.text("stored", hexBytes(finding.stored));
  json.text("onDisk", hexBytes(finding.onDisk));
  json.texts("neededFacts", finding.neededFacts);
  json.texts("help", finding.help);
  if (finding.fix)
    json.attributeObject("fix", [&] { writeFix(json, *finding.fix); });
}

void writeCheck(JsonWriter& json, const CheckReport& check) {
  json.text("source", check.result.path);
  json.text("name", check.name);
  json.text("verdict", verdictName(check.result.verdict));
  json.objects("origins", check.result.origins, [&](const OriginRange& range) {
    json.attribute("first", range.first);
    json.attribute("last", range.last);
    json.text("verdict", range.refused ? "refused" : verdictName(range.verdict));
    json.text("reason", range.reason);
  });
}

} // namespace

void writeJson(llvm::raw_ostream& out, const Report& report) {
  JsonWriter json(out);
  json.object([&] {
    json.attribute("schema", kSchema);
    json.text("verdict", verdictName(report.verdict()));
    json.attributeArray("routines", [&] {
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
      json.attribute("line", run.place.line);
      json.text("cpu", cpuName(run.cpu));
      json.attribute("passed", run.passed());
      json.attribute("cycles", static_cast<int64_t>(run.cycles));
    });
    json.objects("diagnostics", report.diagnostics, [&](const Diagnostic& diagnostic) {
      json.text("severity", severityName(severityOf(diagnostic.level)));
      json.text("file", diagnostic.path);
      json.attribute("line", diagnostic.line);
      json.attribute("column", diagnostic.column);
      json.text("message", diagnostic.message);
    });
  });
  out << '\n';
}

} // namespace nibproof
