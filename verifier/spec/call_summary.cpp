#include "verifier/spec/call_summary.h"

#include "support/hex.h"

namespace nibproof::spec {
namespace {

constexpr const char* kLeavesAlone =
    "with Q7 off, and with D, I and the program's code and constant data as they were";

const char* changesOf(Service::Memory memory) {
  switch (memory) {
  case Service::Memory::None:
    return "and changes no memory";
  case Service::Memory::Monitor:
    return "and changes only the text page, the input line and $20..$4F";
  case Service::Memory::Applesoft:
    return "and changes only what is Applesoft's or the Monitor's";
  case Service::Memory::ProDos:
  case Service::Memory::Rwts:
    return "with Q7 off, and changes only what its parameters name";
  case Service::Memory::Any:
    break;
  }
  return kLeavesAlone;
}

} // namespace

std::optional<CallSummary> declaredSummary(const Problem& problem, uint16_t at,
                                           std::optional<uint16_t> target) {
  const Returns* declared = problem.spec.returnsFor(at, target.value_or(at));
  if (declared == nullptr)
    return std::nullopt;
  const std::string call =
      target ? "the call to " + problem.map.name(*target) : "the call at " + problem.map.name(at);
  return CallSummary{.effect = *declared,
                     .declared = true,
                     .assumption = call + " returns" +
                                   (declared->text.empty() ? "" : " (" + declared->text + ")") + " " +
                                   kLeavesAlone};
}

std::optional<CallSummary> outsideSummary(const Problem& problem, uint16_t at, uint16_t target) {
  const AddressMap& map = problem.map;
  const Instruction call = map.instruction(at);
  const Service* service = findService(target);
  if (service == nullptr) {
    if (call.opcode.op == Op::JSR && map.holds(at) && !problem.code[call.next()])
      return std::nullopt;
    return CallSummary{.assumption =
                           std::string(", which is not followed, returns if at all ") + kLeavesAlone,
                       .stranger = hexWord(target)};
  }
  CallSummary summary{
      .effect = {.skip = service->inlineBytes}, .memory = service->memory, .returns = service->returns};
  if (service->inlineBytes != 0 && call.opcode.op != Op::JSR)
    return std::nullopt;
  for (char name : service->keeps)
    summary.effect.keeps.insert(name == 'A'   ? Fact::Target::A
                                : name == 'X' ? Fact::Target::X
                                              : Fact::Target::Y);
  summary.assumption = hexWord(target) + " is " + std::string(service->name) +
                       (service->returns ? std::string(", which returns ") + changesOf(service->memory)
                                         : ", which does not return");
  return summary;
}

} // namespace nibproof::spec
