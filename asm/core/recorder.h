// Describing what each line did: statements, annotations, symbols and the listing.
#pragma once

#include "asm/core/assembler.h"

namespace nibproof::assembler {

/// Where things stood before the line's handler ran.
struct LineStart {
  const Frame* frame;
  const Frame* visible;
  uint32_t number;
  StringRef rest;
  uint32_t address;
};

class Recorder {
public:
  explicit Recorder(Assembler& assembler) : assembler_(assembler) {}

  /// Due after the line's handler, which emitted `size` bytes.
  void record(const LineStart& start, size_t size, bool skipped);
  /// Fills in the listing, and the program but for its bytes.
  void finish(Assembly& assembly);

private:
  /// Where the `;@` that counts is in the comment, if anywhere. Warns of one that seems meant and does not
  /// count.
  size_t findAnnotation(const Line& line, StringRef comment);

  Assembler& assembler_;
  Program program_;
  std::string listing_;
};

} // namespace nibproof::assembler
