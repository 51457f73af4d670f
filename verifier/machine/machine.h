// An Apple II as far as disk code can tell: a processor that makes every bus cycle, 64K of memory, and a
// disk controller with its drives.
//
//   Machine machine({});
//   machine.load(program);
//   machine.call(entry);
//   Stop stop = machine.run(1'000'000);          // or: while (machine.step().stop == Stop::None)
//   machine.finish();
//   use(machine.bursts().front().nibbles);
//
// It starts with zeroed memory, X = slot*16, S = $FD, all flags clear, Q6 and Q7 off, and the drive on and up
// to speed over track 0.
#pragma once

#include "asm/program/program.h"
#include "verifier/machine/cpu/registers.h"
#include "verifier/machine/disk/log.h"
#include "verifier/media/disk.h"
#include "verifier/model/apple2.h"
#include "verifier/model/fact.h"
#include "verifier/model/machine_kind.h"

#include <bitset>
#include <functional>
#include <llvm/ADT/BitVector.h>
#include <memory>
#include <optional>
#include <span>

namespace nibproof::machine {

/// How the machine and its drives are set up.
struct MachineConfig {
  MachineKind kind = MachineKind::IIe; ///< Where it has an IWM, that is the controller in any slot.
  std::optional<Cpu> cpu;              ///< The machine's own if not given.
  unsigned slot = kDefaultSlot;
  unsigned drive = 0; ///< 0 or 1: the one that is selected.
  /// For the selected drive. A 3.5 disk needs a IIgs, which then starts as under the fact `IWM = $0F`.
  std::optional<media::Disk> disk;
  std::optional<media::Disk> otherDisk; ///< For the drive with the other number.
  bool blankDisks = true;  ///< Each remaining drive, 5.25 and 3.5, holds a blank disk, or else none.
  unsigned position = 0;   ///< Of the selected drive's head, as Disk counts.
  double speedPercent = 0; ///< How much too fast the drives turn.
  uint64_t seed = 0;       ///< For noise, the disk's first angle, and facts that allow several values.
  bool tickByTick = false; ///< Takes no short cut; the outcome is the same.
  /// If set, each other slot holds a controller too, with this disk in its first drive. Their bursts are not
  /// logged.
  std::function<media::Disk()> otherSlots;
};

/// What Machine::call puts on the stack: the Monitor's command loop, less one as JSR would push it.
inline constexpr uint16_t kReturnAddress = 0xFF69 - 1;

enum class Stop : uint8_t {
  None,
  Returned,
  CycleLimit,
  RomCall, ///< The program counter reached ROM or I/O space, at no routine of monitor.h.
  Undocumented,
  Break,        ///< BRK or COP.
  Halt,         ///< STP or WAI.
  NativeMode,   ///< XCE left emulation mode.
  OtherBank,    ///< The 65816 addressed memory outside bank 0.
  DecimalWait,  ///< WAIT was called with D set.
  TooManyBursts ///< The log is full.
};

/// One instruction, or one whole Monitor routine with its RTS.
struct Step {
  uint16_t address = 0;
  uint64_t start = 0; ///< Its first cycle.
  uint32_t cycles = 0;
  std::span<const BusCycle> bus; ///< Valid until the next step. Empty for a Monitor routine.
  Stop stop = Stop::None;
};

class Machine {
public:
  explicit Machine(MachineConfig config);
  ~Machine();
  Machine(Machine&&) noexcept;
  Machine& operator=(Machine&&) noexcept;

  void load(const Program& program);
  void load(uint16_t address, std::span<const uint8_t> bytes);

  /// Makes the fact hold; where it allows several values, the seed picks. A Slot fact does nothing, since the
  /// slot is in the config. `IWM = n` also points DISKREG at the drives that use that cell time.
  void apply(const Fact& fact);

  /// The cell that a Behind fact speaks of, as things stand.
  uint16_t pointedAt(const Fact& fact) const;

  Registers& registers();
  /// Memory with no bus cycle. In the I/O page these reach DISKREG, CYAREG and SLTROMSEL, and what other
  /// addresses outside the controller will read as. Unlike `load`, `poke` does not turn ROM into code.
  uint8_t peek(uint16_t address) const;
  void poke(uint16_t address, uint8_t value);

  /// Prepares to run the routine, with a return address above S. It has returned when an RTS pops at or above
  /// that level, unless a JSR of its own put the address there. A later call starts from the same S.
  void call(uint16_t entry);
  Step step();
  /// Runs up to `most` instructions with no record of their bus cycles, for as long as each has one of
  /// `opcodes` and starts at none of `stops`. None of those opcodes may call, return or stop the processor.
  void runQuietly(const std::bitset<256>& opcodes, const llvm::BitVector& stops, unsigned most);
  /// Takes the place of the JSR or JMP at pc, and of all that it runs: `cycles` pass, and it comes back past
  /// `skip` inline bytes with the registers as they were.
  Step stepOver(unsigned skip, uint32_t cycles);
  /// Runs until a stop, or until the first instruction boundary at which cycles() >= cycleLimit.
  Stop run(uint64_t cycleLimit);
  /// Ends a burst that is still going, and lets the head reach the phase that pulls it.
  void finish();

  uint64_t cycles() const;
  /// The instruction that ran last: after a stop, the one to blame. For a RomCall, the target is in pc.
  uint16_t lastInstruction() const;
  /// The JSR that ran last.
  std::optional<uint16_t> lastCall() const;

  const std::vector<Burst>& bursts() const;
  /// Calls finish, and empties the log.
  std::vector<Burst> takeBursts();
  const std::vector<Hazard>& hazards() const;
  /// What the Monitor's routines printed, in ASCII with LF line ends.
  const std::string& output() const;

  /// The disk that started in the selected drive, or null; and that drive's head, as Disk counts.
  const media::Disk* disk() const;
  unsigned position() const;

  bool q6() const;
  bool q7() const;
  bool motor() const;                     ///< The switch, which is off during the run-on.
  bool driveEnabled(unsigned slot) const; ///< The motor is on, or in its run-on.
  uint8_t iwmMode() const;
  bool phase(unsigned number) const;
  /// The first few reads of the IWM's handshake after its buffer has run empty do not show that. So code that
  /// looks for an underrun goes on to the store that it still had to make.
  void hideUnderruns();

  /// Calls `observer` with each bus cycle at the controller, and the instruction that made it.
  void observe(std::function<void(const BusCycle&, uint16_t instruction)> observer);

private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

} // namespace nibproof::machine
