// SARIF 2.1.0, the format that code scanning services and editors read.
#include "support/hex.h"
#include "support/json_writer.h"
#include "verifier/report/digest.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

namespace nibproof::report {
namespace {

std::string toUri(const std::string& path) {
  std::string uri = llvm::sys::path::is_absolute(path) ? "file://" : "";
  for (char c : path)
    uri += llvm::isAlnum(c) || llvm::StringRef("/-._~").contains(c)
               ? std::string(1, c)
               : "%" + hexDigits(static_cast<uint8_t>(c), 2);
  return uri;
}

class SarifWriter {
public:
  SarifWriter(llvm::raw_ostream& out, const Report& report) : json_(out), report_(report) {}

  void write() {
    json_.object([&] {
      json_.text(
          "$schema",
          "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json");
      json_.text("version", "2.1.0");
      oneObject("runs", [&] {
        json_.object("tool", [&] { json_.object("driver", [&] { driver(); }); });
        json_.text("columnKind", "unicodeCodePoints");
        oneObject("invocations", [&] { invocation(); });
        json_.objects("results", groupFindings(report_), [&](const FindingGroup& group) { result(group); });
      });
    });
  }

private:
  void oneObject(llvm::StringRef key, llvm::function_ref<void()> members) {
    json_.array(key, [&] { json_.object(members); });
  }

  /// In SARIF's messages, brackets make a link and braces an argument.
  void message(llvm::StringRef key, llvm::StringRef text) {
    std::string escaped;
    for (size_t i = 0; i < text.size(); ++i) {
      if (text[i] == '{' || text[i] == '}')
        escaped += text[i];
      else if (text.substr(i, 2) == "](")
        escaped += '\\';
      escaped += text[i];
    }
    json_.object(key, [&] { json_.text("text", escaped); });
  }

  void driver() {
    json_.text("name", "nibproof");
    json_.text("version", report_.version);
    json_.objects("rules", allRules(), [&](const RuleInfo& rule) {
      json_.text("id", rule.name);
      message("shortDescription", rule.summary);
      message("fullDescription", std::string(rule.summary) + ". " + std::string(rule.help));
      message("help", rule.help);
      json_.object("defaultConfiguration", [&] { json_.text("level", severityName(rule.severity)); });
    });
  }

  void invocation() {
    json_.flag("executionSuccessful", !report_.hasBadInput());
    json_.objects("toolExecutionNotifications", report_.diagnostics, [&](const Diagnostic& diagnostic) {
      json_.text("level", severityName(severityOf(diagnostic.level)));
      message("message", diagnostic.message);
      locations({diagnostic.path, diagnostic.line, diagnostic.column, std::nullopt, diagnostic.lineText});
    });
  }

  void artifact(const std::string& file) {
    json_.object("artifactLocation", [&] { json_.text("uri", toUri(pathFromRoot(report_, file))); });
  }

  void physicalLocation(const Place& place) {
    json_.object("physicalLocation", [&] {
      artifact(place.file);
      if (place.address)
        json_.object("address", [&] { json_.number("absoluteAddress", *place.address); });
      // GitHub wants all four bounds, even in a binary. A region runs to the comment or the end of its line.
      const llvm::StringRef line = place.line != 0 ? llvm::StringRef(place.text) : "";
      const size_t start = std::min<size_t>(std::max(place.column, 1U) - 1, line.size());
      const auto column = [&](size_t bytes) {
        return 1 + llvm::count_if(line.take_front(bytes), [](char c) { return (c & 0xC0) != 0x80; });
      };
      json_.object("region", [&] {
        json_.number("startLine", std::max(place.line, 1U));
        json_.number("startColumn", column(start));
        json_.number("endLine", std::max(place.line, 1U));
        json_.number("endColumn",
                     column(std::max(start, line.take_front(line.find(';', start + 1)).rtrim().size())));
      });
    });
  }

  void locations(const Place& place) {
    if (!place.file.empty())
      oneObject("locations", [&] { physicalLocation(place); });
  }

  void codeFlow(const Finding& finding) {
    oneObject("threadFlows", [&] {
      json_.objects("locations", finding.path, [&](const PathStep& step) {
        json_.object("location", [&] {
          physicalLocation(step.place);
          message(
              "message",
              (step.omitted != 0 ? "after " + std::to_string(step.omitted) + " more instructions, " : "") +
                  step.instruction + ": " + describeCycles(step) + " cycles, " + std::to_string(step.total) +
                  " in all");
        });
        json_.text("importance", step.extra != 0 ? "essential" : "important");
      });
    });
  }

  void edit(const Fix& fix) {
    message("description", fix.description);
    oneObject("artifactChanges", [&] {
      artifact(fix.file);
      oneObject("replacements", [&] {
        json_.object("deletedRegion", [&] {
          json_.number("startLine", fix.line);
          json_.number("startColumn", 1);
          json_.number("endLine", fix.line + fix.removed);
          json_.number("endColumn", 1);
        });
        json_.object("insertedContent", [&] {
          json_.text("text", llvm::join(fix.lines, "\n") + (fix.lines.empty() ? "" : "\n"));
        });
      });
    });
  }

  void result(const FindingGroup& group) {
    const Finding& finding = *group.finding;
    json_.text("ruleId", ruleName(finding.rule));
    json_.number("ruleIndex", static_cast<int>(finding.rule));
    json_.text("level", severityName(finding.severity));
    std::string text = group.message();
    if (!finding.witness.empty())
      text += "\nreplayed with " + llvm::join(finding.witness, ", ");
    for (const std::string& help : finding.help)
      text += "\nhelp: " + help;
    for (const std::string& fact : finding.neededFacts)
      text += "\nhelp: if it holds on entry, add ;@ assume " + fact;
    message("message", text);
    locations(finding.place);
    json_.objects("relatedLocations", finding.causes, [&](const Remark& cause) {
      json_.number("id", &cause - finding.causes.data());
      physicalLocation(cause.place);
      message("message", cause.message);
    });
    if (!finding.path.empty())
      oneObject("codeFlows", [&] { codeFlow(finding); });
    if (finding.fix && !finding.fix->applied)
      oneObject("fixes", [&] { edit(*finding.fix); });
  }

  JsonWriter json_;
  const Report& report_;
};

} // namespace

void writeSarif(llvm::raw_ostream& out, const Report& report) {
  SarifWriter(out, report).write();
  out << '\n';
}

} // namespace nibproof::report
