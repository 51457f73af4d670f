// An instruction's data access: its address, whether it crosses a page, and which of its bus cycles,
// dummy ones included, fall on the controller.
#pragma once

#include "verifier/prover/domain/memory.h"
#include "verifier/prover/exec/fork.h"

namespace nibproof::prover {

enum class Use : uint8_t { Read, Write, Modify };

class DataAccess {
public:
  DataAccess(World& world, State& state, const Opcode& opcode)
      : world_(world), domain_(world.domain), state_(state), opcode_(opcode) {}

  /// Settles the access. Gives false if the path must fork first, with `fork` set, or was given up.
  /// `crosses` is the answer to a Fork::Kind::Crossing.
  bool resolve(Address address, Use use, std::optional<bool> crosses, std::optional<Fork>& fork);

  /// The byte that a read gets.
  Value read();
  bool readsDevice() const { return target_.card != rules::kNoCard; }
  /// What the access would be to the controller, if it is a store.
  bool setsMode() const;

  /// Lets the instruction's cycles pass, of which `extra` follow the access. Gives whether the path goes on.
  bool run(Value data, unsigned extra);

private:
  /// A pointer with more pages than this, the I/O page among them, is not aimed there on purpose.
  static constexpr unsigned kMostPages = 4;

  /// One of the controller's addresses, on some card.
  struct Touch {
    rules::CardId card = rules::kNoCard;
    uint8_t offset = 0;
  };

  bool settleCrossing(std::optional<bool> crosses, std::optional<Fork>& fork);
  bool mayCarryFrom(uint8_t page);
  bool isIndexed() const {
    return opcode_.mode == Mode::AbsoluteX || opcode_.mode == Mode::AbsoluteY ||
           opcode_.mode == Mode::IndirectY;
  }
  bool mayReachIo();
  bool settleIo(std::optional<Fork>& fork);
  std::optional<uint16_t> dummyAddress(uint8_t x) const;
  Touch classify(uint16_t address, VarId var, uint8_t x, bool& dependsOnSlot) const;
  void trustNibble();
  bool settleRunOn(std::optional<Fork>& fork);
  bool settlePointer(const Address& given, std::optional<Fork>& fork);
  rules::Role role(bool write) const;
  ByteSet senseBytes() const;
  void noteOverrun(Value read);
  void checkOverrun(Value stored);
  void write(Value data);
  bool touch(Touch where, bool write, Value data);
  void giveUpOnAddress();

  World& world_;
  Domain& domain_;
  State& state_;
  const Opcode& opcode_;
  Address address_;
  Use use_ = Use::Read;
  bool crossed_ = false;
  Touch dummy_;
  Touch target_;
  Value read_; ///< What read() gave.
};

} // namespace nibproof::prover
