// Handlers, and parts of handlers, that more than one dialect uses.
#pragma once

#include "asm/core/assembler.h"

namespace nibproof::assembler::directive {

/// Listing control and the like.
void ignore(Assembler& a);
void equate(Assembler& a);

/// Reads ",FILL" if it is there and emits `count` bytes. Without a fill they are reserved space.
void fill(Assembler& a, Value count);
/// Pairs of hex digits, with any of `separators` between them. Stops at anything else.
std::string readHex(Assembler& a, StringRef separators);
/// The text between two of the character at `at`.
std::string readString(Assembler& a, bool mustClose = true);
void emit(Assembler& a, StringRef bytes);

void ifNotZero(Assembler& a);
void otherwise(Assembler& a);
void endIf(Assembler& a);
void endDummy(Assembler& a);
void endSource(Assembler& a);
/// The line that ends a macro's body.
void endMacro(Assembler& a);

/// A file name, without quotes or a slot and drive after it.
StringRef readFileName(Assembler& a);
/// Reads a name and finds the file; stops the assembly if there is none.
std::optional<uint32_t> readIncludedFile(Assembler& a);
void include(Assembler& a);

/// Reports that the source's own check has failed.
void failGuard(Assembler& a, const Twine& message);
/// Whether the operand is missing, or is the letter A.
bool bareOrLetterA(Assembler& a);
Value plainExpression(Assembler& a);

} // namespace nibproof::assembler::directive
