// The motherboard: memory, the I/O page with the controller in its slot, and the IIgs's speed and slot
// registers.
#pragma once

#include "verifier/machine/cpu/bus.h"
#include "verifier/machine/disk/iwm.h"
#include "verifier/model/apple2.h"
#include "verifier/model/machine_kind.h"

#include <bitset>
#include <functional>
#include <memory>
#include <span>

namespace nibproof::machine {

struct MachineConfig;

class Board final : public Bus {
public:
  explicit Board(MachineConfig& config);

  void load(uint16_t address, std::span<const uint8_t> bytes);
  uint8_t peek(uint16_t address) const;
  void poke(uint16_t address, uint8_t value);
  /// Whether there is memory to run at this address. Above the I/O page, that is what the program has filled.
  bool runnable(uint16_t address) const { return address < kIoPage || filled_[address - kIoPage]; }

  /// Lets cycles of the 1 MHz clock pass with nothing on the bus.
  void wait(uint64_t cycles);
  /// Adds every bus cycle to `log`, until that is null.
  void record(std::vector<BusCycle>* log);
  /// Due after the controller's switches are changed from outside.
  void refresh();
  Controller::Moment moment();

  Controller& controller() const { return *controller_; }
  /// The controller, if it is an IWM; else null.
  Iwm* iwm() const { return hasIwm(kind_) ? static_cast<Iwm*>(controller_.get()) : nullptr; }

  bool driveEnabled(unsigned slot);

  std::function<void(const BusCycle&, uint16_t instruction)> observer;

private:
  uint8_t watchedRead(uint16_t address) override;
  void watchedWrite(uint16_t address, uint8_t data) override;
  bool atController(uint16_t address) const;
  /// The controller in another slot that this address belongs to, if any. It is made when first touched.
  Controller* otherAt(uint16_t address);
  bool setRegister(uint16_t address, uint8_t value);
  void endCycle(const BusCycle& made, bool addressedController);

  std::unique_ptr<Controller> controller_;
  std::function<media::Disk()> otherSlots_;
  std::array<std::unique_ptr<Controller>, kLastSlot + 1> others_;
  unsigned slot_;
  MachineKind kind_;
  bool iigs_;
  bool tickByTick_;
  bool fast_ = false;
  uint8_t speedRegister_ = 0;
  uint8_t slotRegister_ = 0;
  /// The processor's cycle `markCycle_` began in this cycle of the 1 MHz clock.
  uint64_t markSlowCycle_ = 0;
  uint64_t markCycle_ = 0;
  std::vector<BusCycle>* log_ = nullptr;
  std::bitset<kSize - kIoPage> filled_;
};

} // namespace nibproof::machine
