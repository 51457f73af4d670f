#include "verifier/spec/fact.h"
