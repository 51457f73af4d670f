// What the program's routines may leave in memory, for the next one that is called to find.
#pragma once

#include "asm/program/program.h"
#include "verifier/model/byte_set.h"

#include <llvm/ADT/BitVector.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include <map>

namespace nibproof::spec {

/// In one cell.
struct Leftover {
  ByteSet possible;
  ByteSet likely;        ///< Those that are not merely the prover's blurring. A witness uses no others.
  bool foreign = false;  ///< Something of which nothing is known may be left there.
  bool byOthers = false; ///< Another routine than the one in hand stores there.

  void add(const Leftover& more) {
    *this = {possible | more.possible, likely | more.likely, foreign || more.foreign, byOthers};
  }
  bool operator==(const Leftover&) const = default;
};

/// One table serves all the routines of a round. Each goes by its entry.
class Leftovers {
public:
  void add(uint16_t cell, bool assembled, uint16_t writer, const Leftover& left);
  /// Adds all that was known before. `grow` may widen what a cell now holds, given what it did.
  void keep(const Leftovers& before, llvm::function_ref<void(uint16_t, Leftover&, const Leftover&)> grow);

  /// Outside the program, what a routine has left itself does not count: there it assumes nothing anyway.
  std::optional<Leftover> find(uint16_t cell, uint16_t finder) const;
  const llvm::BitVector& cells() const { return cells_; }

private:
  struct Cell {
    bool assembled = false;
    Leftover total;
    std::map<uint16_t, Leftover> byWriter;
  };

  std::map<uint16_t, Cell> table_;
  llvm::BitVector cells_{kAddresses};
};

} // namespace nibproof::spec
