// Dumps, listings and numbered source as people paste them.
#include "tests/asm/helpers.h"

using namespace nibproof;
using namespace nibproof::test;

namespace {

Assembly pasted(const std::string& text, std::optional<Dialect> dialect = std::nullopt) {
  return input::load("paste.txt", std::nullopt, {.dialect = dialect, .files = {{{"paste.txt", text}}}});
}

} // namespace

TEST_CASE("each kind of paste gives its bytes, at its address") {
  const char* text =
      GENERATE("]BLOAD FOO\n]CATALOG\n\nDISK VOLUME 254\n B 002 FOO\n]CALL-151\n*300:A9 01 8D\n*303:00 "
               "04\n*:60\n*300G\n",
               "]CALL -151\n\n*300L\n\n0300-   A9 01       LDA   #$01\n0302-   8D 00 04    STA   "
               "$0400\n0305-   60          RTS\n*\n",
               "*300L\n1=m 1=x 1=LCbank (0/1)\n\n00/0300: A9 01        LDA #01\n00/0302: 8D 00 04     STA "
               "0400\n00/0305: 60           RTS\n",
               "*300.305\n00/0300:A9 01 8D 00 04 60-).;..`\n*\n", "*300:A9 01\n*00/0302:8D 00 04\n*305:60\n",
               "*300:A9 FF 8D 00 04 60\n*301:01\n*300.305\n\n0300- A9 01 8D 00 04 60\n*300G\n\n0308-    A=01 "
               "X=00 Y=00 P=30 S=F0\n",
               "                1        ORG $300\n0300: A9 01     2 START  LDA #1\n0302: 8D 00 04  3        "
               "STA $400\n0305: 60        4        RTS\n\n--End assembly, 6 bytes, Errors: 0\n",
               "9 ORG $300\n0300: A9 01 10 START LDA #1\n0302: 8D 00 04 11 STA $400\n0305: 60 12 DB 96\n",
               "0300:        0300    1          ORG  $300\n0300:A9 01           2 START    LDA  #1\n0302:8D "
               "00 04        3          STA  $400\n0305:60              4          RTS\n",
               "               1000        .OR $300\n0300- A9 01    1010 START  LDA #1\n0302- 8D 00 04 1020  "
               "      STA $400\n0305- 60       1030        RTS\n",
               "0300: A9 01 8D  7 DATA HEX A9018D000460\n0303: 00 04 60\n",
               "0300: A9 01 8D  7 DATA HEX A9018D000460\n",
               "1        ORG $300\n2 START  LDA #1\n3        STA $400\n4        RTS\n",
               "  8   ORG $300\n  9   LDA #1\n 10   STA $400\n 11   RTS\n");
  const Assembly assembly = pasted(text);
  INFO(text);
  REQUIRE(outcome(assembly) == "A9018D000460");
  CHECK(messages(assembly).empty());
  CHECK(assembly.program.segments.at(0).origin == 0x300);
}

TEST_CASE("a listing keeps its labels, and says so when its source cannot be used") {
  CHECK(pasted("0300: 60  1 DONE RTS\n").program.findSymbol("DONE")->value == 0x300);
  const Assembly part = pasted("0300: 20 ED FD  7  JSR COUT\n0303: 60        8  RTS\n");
  CHECK(outcome(part) == "20EDFD60");
  CHECK(contains(messages(part), "does not assemble by itself"));
  CHECK(contains(messages(pasted("0300: A9 02  1  LDA #1\n")), "other bytes at $0300"));
}

TEST_CASE("a slip in a session is an error at its line") {
  CHECK(contains(outcome(pasted("*300:A9 01 8D 00 04\n*3O5:EA EA\n*307:60\n")), "paste.txt:2:"));
  CHECK(contains(outcome(pasted("*300:EA EA\n*:A9 0l\n*:60\n")), "paste.txt:2:"));
  CHECK(contains(outcome(pasted("*300:EA\n*301:60\n]POKE 768,0\n")), "paste.txt:3:"));
}

TEST_CASE("source is never taken for a dump") {
  CHECK(outcome(pasted(" DA -1\n")) == "FFFF");
  CHECK(outcome(pasted(" DA -1\n", Dialect::Merlin)) == "FFFF");
  CHECK(outcome(pasted("ADD: DB 10\nBEE: DB 11\n")) == "0A0B");
}

TEST_CASE("a paste is never rewritten") {
  const Sandbox box;
  box.write("n.s", "1  ORG $300\n2  RTS\n");
  CHECK(contains(box.run({"check", "n.s", "--fix"}).err, "--fix cannot change n.s"));
}
