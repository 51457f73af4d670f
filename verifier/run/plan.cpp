#include "verifier/run/plan.h"

#include "asm/program/address_map.h"
#include "support/hex.h"
#include "support/write_file.h"
#include "verifier/machine/cpu/bus.h"
#include "verifier/media/format.h"
#include "verifier/media/fs/mount.h"
#include "verifier/media/image.h"
#include "verifier/model/monitor.h"

#include <llvm/Support/FileSystem.h>

namespace nibproof::run {

using namespace machine;
using namespace media;
using namespace spec;

namespace {

constexpr double kMostSpeedPercent = 20;
constexpr llvm::StringLiteral kWith = " with ";

bool aboutRegister(const Fact& fact) {
  return fact.target <= Fact::Target::N || fact.target == Fact::Target::Behind;
}

class Planner {
public:
  Planner(const Program& program, const RunRequest& request)
      : program_(program), request_(request), settings_(request) {}

  llvm::Expected<RunPlan> plan() &&;

private:
  std::optional<uint64_t> number(const std::optional<Setting>& text, uint64_t least, uint64_t most) {
    return text ? settings_.keep(parseNumber(*text, least, most)) : std::nullopt;
  }
  std::optional<Disk> image(const std::optional<Setting>& name) {
    return name ? settings_.keep(loadDisk(settings_.path(name->text)), *name) : std::nullopt;
  }
  void refuse(const Setting& setting, const llvm::Twine& message) { settings_.keep(setting.error(message)); }

  Disk newDisk();
  void checkReplaced(const Setting& name);
  void readDisks();
  void readMachine();
  void readFacts();
  void readCall(const Setting& entry);
  void addFirstInstruction();
  void readLoad(const Setting& load);

  const Program& program_;
  const RunRequest& request_;
  RunSettings settings_;
  RunPlan plan_;
  DiskKind kind_ = DiskKind::FiveInch;
  std::vector<Fact> registerFacts_;
};

Disk Planner::newDisk() {
  const std::string size = request_.blank ? request_.blank->text : "5.25";
  if (request_.blank && size != "5.25" && size != "3.5")
    refuse(*request_.blank, "expected 5.25 or 3.5");
  const Layout layout = size == "3.5" ? Layout::threeInch() : Layout();
  return request_.formatted ? formattedDisk(layout) : Disk(layout.kind());
}

/// Saving over the image that the run started from is what was asked for. Any other may be someone's only
/// copy.
void Planner::checkReplaced(const Setting& name) {
  const auto isSavePath = [&](const std::optional<Setting>& image) {
    return image && llvm::sys::fs::equivalent(settings_.path(image->text), plan_.savePath);
  };
  if (isSavePath(request_.other))
    return refuse(name, "that would overwrite the disk in the other drive");
  if (isSavePath(request_.disk) || !llvm::sys::fs::is_regular_file(plan_.savePath))
    return;
  std::vector<std::string> inputs{program_.path};
  for (const Setting& load : request_.loads)
    inputs.push_back(settings_.path(load.text.substr(0, load.text.rfind('@'))));
  settings_.keep(RunSettings::blame(refuseToOverwrite(plan_.savePath, inputs), name));
  plan_.replacesImage = true;
  if (llvm::Expected<Disk> old = loadDisk(plan_.savePath); !old)
    llvm::consumeError(old.takeError());
  else if (old->writeProtected)
    refuse(name, "that would replace a write-protected image");
}

void Planner::readDisks() {
  MachineConfig& config = plan_.config;
  config.blankDisks = false;
  if (request_.disk && (request_.blank || request_.formatted || request_.noDisk))
    refuse(*request_.disk, "an image does not go with 'blank', 'formatted' or 'no-disk'");
  if (request_.noDisk && (request_.blank || request_.formatted || request_.writeProtect || request_.saveDisk))
    settings_.keep(RunSettings::blame(
        toError(
            {.message = "'no-disk' does not go with 'blank', 'formatted', 'write-protect' or 'save-disk'"}),
        request_.name));
  if (!request_.noDisk)
    config.disk = request_.disk ? image(request_.disk) : newDisk();
  config.otherDisk = image(request_.other);
  if (config.disk) {
    kind_ = config.disk->kind();
    plan_.protectedBefore = config.disk->writeProtected;
    config.disk->writeProtected |= request_.writeProtect;
  }
  if (const std::optional<Setting>& name = request_.saveDisk; name && config.disk) {
    plan_.savePath = settings_.path(name->text);
    settings_.keep(RunSettings::blame(checkImageName(kind_, plan_.savePath), *name));
    checkReplaced(*name);
  }
  if (request_.track)
    config.position = settings_.keep(parseTrack(*request_.track, kind_)).value_or(0);
  if (const std::optional<Setting>& speed = request_.speed) {
    if (llvm::StringRef(speed->text).rtrim('%').getAsDouble(config.speedPercent) ||
        !(std::abs(config.speedPercent) <= kMostSpeedPercent))
      refuse(*speed, "expected a percentage from -20 to 20");
  }
}

void Planner::readMachine() {
  MachineConfig& config = plan_.config;
  const bool threeInch =
      kind_ == DiskKind::ThreeInch || (config.otherDisk && config.otherDisk->kind() == DiskKind::ThreeInch);
  config.kind = threeInch ? MachineKind::IIgs : MachineKind::IIe;
  if (request_.machine) {
    config.kind = settings_.keep(parseMachine(*request_.machine)).value_or(config.kind);
    if (threeInch && config.kind != MachineKind::IIgs)
      refuse(*request_.machine, "only the iigs has a drive for a 3.5 disk");
  }
  for (const Setting& names : request_.cpus)
    settings_.keep(addCpus(names, plan_.cpus));
  if (plan_.cpus.empty())
    plan_.cpus = {cpuOf(config.kind)};
  config.slot = number(request_.slot, 1, kLastSlot).value_or(kDefaultSlot);
  config.drive = number(request_.drive, 1, 2).value_or(1) - 1;
  config.seed = number(request_.seed, 0, UINT32_MAX).value_or(0);
  plan_.cycleLimit = number(request_.maxCycles, 1, uint64_t{1} << 36).value_or(plan_.cycleLimit);
}

void Planner::readFacts() {
  MachineConfig& config = plan_.config;
  registerFacts_.push_back({.target = Fact::Target::X, .slotTerm = Fact::SlotTerm()});
  if (request_.noDisk && config.kind == MachineKind::IIgs)
    plan_.facts.push_back({.target = Fact::Target::Motor, .values = ByteSet::of(0)});
  for (const Setting& text : request_.facts) {
    const std::optional<Fact> fact = settings_.keep(parseFact(text, program_));
    if (!fact)
      continue;
    if (fact->target == Fact::Target::IwmMode && !hasIwm(config.kind))
      refuse(text, "only the iigs, the iic and the iie-iwm have an IWM");
    if (fact->target != Fact::Target::Slot)
      (aboutRegister(*fact) ? registerFacts_ : plan_.facts).push_back(*fact);
    else if (request_.slot && !fact->values.contains(config.slot))
      refuse(text, "the run is in slot " + llvm::Twine(config.slot));
    else if (!fact->values.contains(config.slot))
      config.slot = fact->values.nth(config.seed);
  }
}

/// WHERE, or WHERE with FACT; FACT...
void Planner::readCall(const Setting& entry) {
  const size_t with = entry.text.find(kWith);
  const Setting where = part(entry, 0, with);
  RunPlan::Call call{where.text, settings_.keep(parseWhere(where, program_)).value_or(0), registerFacts_};
  for (size_t first = with == std::string::npos ? with : with + kWith.size(); first < entry.text.size();) {
    const size_t end = std::min(entry.text.find(';', first), entry.text.size());
    const Setting text = part(entry, first, end);
    if (std::optional<Fact> fact = settings_.keep(parseFact(text, program_))) {
      if (fact->target == Fact::Target::Slot)
        refuse(text, "the slot cannot change between calls");
      call.facts.push_back(std::move(*fact));
    }
    first = end + 1;
  }
  plan_.calls.push_back(std::move(call));
}

void Planner::addFirstInstruction() {
  if (program_.segments.empty())
    return settings_.keep(toError({.message = program_.path + " holds no code to run"}));
  const auto first = llvm::find_if(program_.statements, [](const Statement& statement) {
    return statement.kind == Statement::Kind::Instruction;
  });
  const uint16_t address = first != program_.statements.end() ? first->address : program_.segments[0].origin;
  plan_.calls.push_back({AddressMap(program_, Cpu::Nmos6502).routineName(address), address, registerFacts_});
}

/// FILE@WHERE, or IMAGE:PATH alone for a binary whose catalog has its address.
void Planner::readLoad(const Setting& load) {
  const size_t at = load.text.rfind('@');
  const std::optional<uint16_t> address = at == std::string::npos
                                              ? catalogAddress(settings_.path(load.text))
                                              : settings_.keep(parseWhere(part(load, at + 1), program_));
  if (at == std::string::npos && !address)
    return refuse(load, "expected FILE@ADDRESS");
  std::optional<std::vector<uint8_t>> bytes = settings_.readFile(part(load, 0, at));
  if (!address || !bytes)
    return;
  const size_t end = *address + bytes->size();
  if (end > Bus::kSize || (*address < kRomStart && end > kIoPage))
    refuse(load, "its " + llvm::Twine(bytes->size()) + " bytes at " + hexWord(*address) + " run " +
                     (end > Bus::kSize ? "past $FFFF" : "into the I/O page"));
  plan_.loads.push_back({*address, std::move(*bytes)});
}

llvm::Expected<RunPlan> Planner::plan() && {
  readDisks();
  readMachine();
  readFacts();
  for (const Setting& entry : request_.entries)
    readCall(entry);
  if (request_.entries.empty())
    addFirstInstruction();
  for (const Setting& load : request_.loads)
    readLoad(load);
  for (const Setting& dump : request_.dumps)
    if (const std::optional<Range> range = settings_.keep(parseAddressRange(dump, program_)))
      plan_.dumps.push_back(*range);
  plan_.expectations = readExpectations(request_.expect, program_, kind_, settings_);
  if (llvm::Error errors = settings_.takeErrors())
    return errors;
  return std::move(plan_);
}

} // namespace

llvm::Expected<RunPlan> planRun(const Program& program, const RunRequest& request) {
  return Planner(program, request).plan();
}

} // namespace nibproof::run
