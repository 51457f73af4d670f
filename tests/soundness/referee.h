// Settles a generated program by running every input in the machine. It uses nothing of the prover's rules.
#pragma once

#include "asm/program/program.h"
#include "tests/soundness/programs.h"

namespace nibproof::test {

bool isRightOnEveryInput(const GeneratedProgram& generated, const Program& program);

} // namespace nibproof::test
