// The whole job for one Program: find the routines, prove each, then confirm a proof or replay a
// witness in the machine.
#pragma once

#include "asm/program/program.h"
#include "verifier/model/results.h"
#include "verifier/spec/check_spec.h"

namespace nibproof::prover {

CheckResult proveProgram(const Program& program, const spec::CheckSpec& spec);

} // namespace nibproof::prover
