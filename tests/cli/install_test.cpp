#include "tests/support/catch.h"
#include "tests/support/paths.h"
#include "tests/support/sandbox.h"

namespace nibproof::test {
namespace {

TEST_CASE("an installed tree finds its own stdlib, even after it is moved") {
  const Sandbox box;
  box.write("main.s", " USE timing\n PUT switches\n PUT disk.defs\n ORG $800\n PUT disk.motor\n");
  const Outcome outcome = box.shell("cmake --install \"$(dirname " + shellWord(commandPath()) +
                                    ")\" --prefix first && mv first moved &&"
                                    "moved/bin/nibproof check main.s --report json");
  INFO(outcome.out << outcome.err);
  CHECK(outcome.status == 0);
  CHECK(contains(outcome.out, "/moved/share/nibproof/stdlib/disk.motor.s"));
}

} // namespace
} // namespace nibproof::test
