// nibproof run
#include "cli/source_options.h"
#include "verifier/input/load.h"
#include "verifier/report/run_report.h"
#include "verifier/spec/parse.h"

namespace nibproof::cli {

using namespace input;
using namespace media;
using namespace report;
using namespace run;
using namespace spec;

namespace {

namespace cl = llvm::cl;
using Text = cl::opt<std::string>;
using Texts = cl::list<std::string>;

Exit runProgram();

Command command("run", "Run code in the machine, against a model of the disk drive",
                "(SOURCE | BINARY --origin ADDR)",
                "nibproof run seek.s --entry TRKMOVE --set 'A = 17' --trace", runProgram);

SourceOptions sourceOptions(command);
Texts inputs(cl::Positional, cl::sub(command.sub));
Text origin("origin", cl::sub(command.sub), cl::value_desc("ADDR"),
            cl::desc("Where a binary or a REL module is loaded"));
Texts debugFiles("debug", cl::sub(command.sub), cl::value_desc("FILE"), cl::desc(kDebugHelp));
Texts entries("entry", cl::sub(command.sub), cl::value_desc("WHERE"),
              cl::desc("Call these in turn (default: the first instruction)"));
Texts facts("set", cl::sub(command.sub), cl::value_desc("FACT"), cl::desc("What holds on entry: 'A = 17'"));
Texts loads("load", cl::sub(command.sub), cl::value_desc("FILE@ADDR"), cl::desc("Put a data file in memory"));
Texts dumps("dump", cl::sub(command.sub), cl::value_desc("FROM..TO"),
            cl::desc("Print this memory afterwards"));
Text machine("machine", cl::sub(command.sub), cl::value_desc("ii+|iie|iie-enhanced|iie-iwm|iic|iigs"),
             cl::desc("The computer (default: iie, or iigs for a 3.5 disk)"));
Text cpu("cpu", cl::sub(command.sub), cl::value_desc("6502|65c02|65816"),
         cl::desc("The processor (default: the machine's)"));
Text slot("slot", cl::sub(command.sub), cl::value_desc("N"), cl::desc("The controller's slot (default: 6)"));
Text drive("drive", cl::sub(command.sub), cl::value_desc("1|2"),
           cl::desc("The drive that is on and holds the disk"));
Text disk("disk", cl::sub(command.sub), cl::value_desc("IMAGE"), cl::desc("The disk (default: a blank one)"));
Text otherDisk("other-disk", cl::sub(command.sub), cl::value_desc("IMAGE"),
               cl::desc("A disk for the other drive"));
Text blank("blank", cl::sub(command.sub), cl::value_desc("5.25|3.5"),
           cl::desc("The kind of disk, with no image"));
cl::opt<bool> formatted("formatted", cl::sub(command.sub),
                        cl::desc("With no image, a disk of empty sectors"));
cl::opt<bool> noDisk("no-disk", cl::sub(command.sub), cl::desc("Leave the drive empty"));
cl::opt<bool> writeProtect("write-protect", cl::sub(command.sub), cl::desc("Cover the disk's notch"));
Text saveDisk("save-disk", cl::sub(command.sub), cl::value_desc("IMAGE"),
              cl::desc("Save the disk afterwards"));
Text track("track", cl::sub(command.sub), cl::value_desc("N"), cl::desc("Where the head starts: 17, 17.25"));
Text speed("speed", cl::sub(command.sub), cl::value_desc("PERCENT"),
           cl::desc("How much too fast the drive turns: 2, -1.5"));
Text seed("seed", cl::sub(command.sub), cl::value_desc("N"),
          cl::desc("For noise, the disk's angle and ranged facts"));
Text maxCycles("max-cycles", cl::sub(command.sub), cl::value_desc("N"),
               cl::desc("Stop after this many (default: 500000000)"));
cl::opt<bool> traced("trace", cl::sub(command.sub), cl::desc("List each access to the controller"));
Text format("report", cl::sub(command.sub), cl::value_desc("text|json"), cl::init("text"),
            cl::desc("The format"));

std::optional<Setting> given(const Text& flag) {
  return flag.getNumOccurrences() != 0 ? std::optional(settingOf(flag)) : std::nullopt;
}

RunRequest request() {
  return {.entries = settingsOf(entries),
          .facts = settingsOf(facts),
          .loads = settingsOf(loads),
          .dumps = settingsOf(dumps),
          .machine = given(machine),
          .cpus = cpu.getNumOccurrences() != 0 ? std::vector{settingOf(cpu)} : std::vector<Setting>(),
          .slot = given(slot),
          .seed = given(seed),
          .maxCycles = given(maxCycles),
          .drive = given(drive),
          .disk = given(disk),
          .other = given(otherDisk),
          .blank = given(blank),
          .saveDisk = given(saveDisk),
          .track = given(track),
          .speed = given(speed),
          .formatted = formatted,
          .noDisk = noDisk,
          .writeProtect = writeProtect};
}

Exit runProgram() {
  if (inputs.size() != 1)
    return refuse("name one source or binary to run");
  if (format != "text" && format != "json")
    return refuse(settingOf(format).error("expected text or json"));
  if (llvm::StringRef(cpu).contains(','))
    return refuse(settingOf(cpu).error("a run takes one CPU"));
  AssembleOptions options;
  if (llvm::Error error = sourceOptions.get().moveInto(options))
    return refuse(std::move(error));
  options.debugFiles.assign(debugFiles.begin(), debugFiles.end());
  std::optional<uint32_t> address;
  if (const std::optional<Setting> text = given(origin))
    if (llvm::Error error = parseNumber(*text, 0, UINT16_MAX).moveInto(address))
      return refuse(std::move(error));

  const Assembly assembly = load(inputs.front(), address, options);
  printDiagnostics(llvm::errs(), assembly.diagnostics);
  if (!assembly.ok())
    return Exit::BadInput;

  Trace trace;
  llvm::Expected<std::vector<RunOutcome>> outcomes = executeRun(
      assembly.program, request(), traced ? std::bind_front(&Trace::add, &trace) : AccessObserver());
  if (!outcomes)
    return refuse(outcomes.takeError());
  const RunOutcome& outcome = outcomes->front();
  (format == "json" ? writeRunJson : writeRunText)(llvm::outs(), assembly.program, outcome,
                                                   traced ? &trace : nullptr);
  return outcome.passed() ? Exit::Success : Exit::Failed;
}

} // namespace
} // namespace nibproof::cli
