// The whole job for one Program: find the routines, prove each, then confirm a proof or replay a
// witness in the machine.
#pragma once

#include "asm/program.h"
#include "verifier/report/results.h"
#include "verifier/spec/check_spec.h"

namespace nibproof {

CheckResult check(const Program& program, const CheckSpec& spec);

} // namespace nibproof
