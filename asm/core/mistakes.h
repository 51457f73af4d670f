// Messages for an op that is in no table, which work out what the author probably meant.
#pragma once

#include "asm/core/assembler.h"

namespace nibproof::assembler {

// The first two give whether they found their mistake.
bool reportForeignKeyword(Assembler& a, const Session& session);
bool reportIndentedLabel(Assembler& a);
void reportUnknownOp(Assembler& a, const Session& session);

} // namespace nibproof::assembler
