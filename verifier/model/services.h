// Calls out of the program that real programs make between bursts: ProDOS, DOS 3.3, the Monitor and
// Applesoft. None is followed. Each is described by what it may change, and a proof that meets one lists it.
#pragma once

#include <cstdint>
#include <string_view>

namespace nibproof {

struct Service {
  /// The memory that it may change, besides the stack below S.
  enum class Memory : uint8_t {
    None,
    Monitor,   ///< $20 to $4F, the input line at $200 and the text page.
    Applesoft, ///< The same, and the rest of page zero but for the cells that are left to users.
    ProDos,    ///< What the call's parameters name.
    Rwts,      ///< The same, with the parameters at A:Y.
    Any,       ///< All but the program's code and constant data.
  };

  uint16_t address;
  std::string_view name;
  std::string_view keeps; ///< Which of A, X and Y.
  Memory memory = Memory::Monitor;
  bool returns = true;
  uint8_t inlineBytes = 0; ///< After the JSR.
};

const Service* findService(uint16_t address);

/// What a ProDOS MLI command may change. Offsets count from the start of its parameter list.
struct MliCommand {
  uint8_t number;
  uint8_t firstResult = 0; ///< With `end`, the parameters that it fills in.
  uint8_t end = 0;
  uint8_t buffer = 0;       ///< Where the address of a buffer that it fills is; 0 for none.
  uint16_t bufferBytes = 0; ///< 0 where the length follows the address.
};

inline constexpr uint8_t kMliQuit = 0x65;

const MliCommand* findMliCommand(uint8_t number);

} // namespace nibproof
