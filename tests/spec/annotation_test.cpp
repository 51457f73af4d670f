#include "asm/dialect/assemble.h"
#include "tests/support/catch.h"
#include "verifier/spec/check_options.h"

namespace nibproof {

using namespace spec;

namespace {

llvm::Expected<CheckSpec> build(const std::string& source, const CheckOptions& options = {}) {
  AssembleOptions assembleOptions;
  assembleOptions.files.overlay["lib.s"] = "LIB NOP ;@ entry\n;@ assume Y = 1\n RTS\n";
  const Assembly assembly = assembler::assembleText(source, assembleOptions);
  INFO(formatDiagnostics(assembly.diagnostics));
  REQUIRE(assembly.ok());
  return buildCheckSpec(assembly.program, options);
}

CheckSpec specOf(const std::string& source, const CheckOptions& options = {}) {
  llvm::Expected<CheckSpec> spec = build(source, options);
  if (!spec)
    FAIL(llvm::toString(spec.takeError()));
  return std::move(*spec);
}

/// "Y = 1 at 768; ..."
std::string factsOf(const CheckSpec& spec) {
  std::string text;
  for (const RoutineFact& fact : spec.routineFacts)
    text += formatFact(fact.fact) +
            (fact.entry ? " at " + std::to_string(*fact.entry - 0x300) : " everywhere") + "; ";
  return text;
}

using Intervals = std::map<uint16_t, std::set<uint32_t>>;

TEST_CASE("each kind of annotation is read, with a remark after it") {
  const CheckSpec spec = specOf(R"( ORG $300
WRITE SEI ;@ entry ;@ assume X = slot*16
:TOP STA $C08D,X ;@ interval 32,40      how long it may last
;@ cycles :TOP..:END in 5..6 ; on any CPU
:END LDA $C08E,X ;@ ALLOW write-tail, interrupts
 LDX #0 ;@ assume [*+1] unknown
)");
  REQUIRE(spec.entries.size() == 1);
  CHECK(spec.entries[0].name == "WRITE");
  CHECK(factsOf(spec) == "X = slot*16 at 0; [$0308] unknown at 0; ");
  CHECK(spec.intervals == Intervals{{0x301, {32, 40}}});
  CHECK(spec.allowed ==
        std::set<std::pair<uint16_t, Rule>>{{0x304, Rule::WriteTail}, {0x304, Rule::Interrupts}});
  REQUIRE(spec.claims.size() == 1);
  const CycleClaim& claim = spec.claims[0];
  CHECK(std::tuple(claim.from, claim.to, claim.least, claim.most, claim.loc.line) ==
        std::tuple(0x301, 0x304, 5U, 6U, 4U));
  CHECK(claim.text == ":TOP..:END in 5..6");
}

TEST_CASE("an annotation with no instruction belongs to the next one") {
  const CheckSpec spec =
      specOf(";@ entry\n ORG $300\n NOP\nSYNC ;@ interval 40\n* remark\n DS \\\n STA $C08D,X\n");
  CHECK(spec.entries.at(0).address == 0x300);
  CHECK(spec.intervals == Intervals{{0x400, {40}}});
}

TEST_CASE("an interval reaches the store of a macro, from the call or from the body") {
  const std::string body = " ORG $300\nNIB MAC\n LDA #]1\n STA $C08D,X";
  CHECK(specOf(body + "\n <<<\n NIB 1\n NIB 2 ;@ interval 36\n").intervals == Intervals{{0x307, {36}}});
  CHECK(specOf(body + " ;@ interval 36\n <<<\n NIB 1\n NIB 2\n").intervals ==
        Intervals{{0x302, {36}}, {0x307, {36}}});
}

TEST_CASE("a fact belongs to the entry that it heads or follows") {
  const std::string source = R"( ORG $300
;@ assume A = 0

;@ assume A = 1
FIRST NOP ;@ entry
;@ assume A = 2
 RTS
;@ assume A = 3

* The second.
;@ assume A = 4
SECOND RTS ;@ entry
 PUT lib.s
;@ assume A = 5
)";
  const std::string facts = "A = $00 everywhere; A = $01 at 0; A = $02 at 0; A = $03 at 0; A = $04 at 2; Y = "
                            "$01 at 3; A = $05 at 2; ";
  CHECK(factsOf(specOf(source)) == facts);
  CHECK(specOf(source).entries.at(2).included);

  const CheckSpec chosen = specOf(source, {.entries = {flagSetting("--entry", "$302")}});
  REQUIRE(chosen.entries.size() == 1);
  CHECK(chosen.entries[0].name == "SECOND");
  CHECK(factsOf(chosen) == facts);
}

TEST_CASE("a wrong annotation gets its line, its column and advice") {
  const std::pair<const char*, const char*> rows[] = {
      {" NOP ;@ entyr", "2:9: unknown annotation 'entyr'; did you mean 'entry'?"},
      {" NOP ;@ assume [WRTIE] = 1", "2:17: unknown label 'WRTIE'; did you mean 'WRITE'?"},
      {" NOP ;@ allow write-tale", "2:15: unknown rule 'write-tale'; did you mean 'write-tail'?"},
      {" NOP ;@ interval 32", "2:9: an interval belongs on the store"},
      {" STA 0 ;@ interval 32,39",
       "2:23: an interval is a multiple of 4 from 32, since a bit takes 4 cycles; did you mean 40?"},
      {" STA 0 ;@ interval 28", "did you mean 32?"},
      {" NOP ;@ cycles WRITE = 2", "2:22: expected '..', not '='"},
      {" NOP ;@ assume A = 1; Y = 2", "2:23: each annotation starts with its own ';@'"},
      {" NOP ;@ entry  cycles WRITE..* = 2", "2:16: each annotation starts with its own ';@'"},
      {" STA $C08F,X ;@ writes D5  aax 96", "expected a hex digit"},
      {" NOP ;@ entry here", "2:15: unexpected 'here'"},
      {" NOP ;@ assume C = 1 at *", "2:16: a fact with 'at' speaks of A, X, Y or memory"},
      {" NOP ;@ assume A unknown at *", "2:16: a fact with 'at' cannot be 'unknown' or have a mask"},
      {" LDA #0 ;@ assume A = 1 at *+1", "2:28: no instruction starts at $8002"},
      {";@ entry", "2:4: source.s has no code at $8001"},
  };
  for (const auto& [line, message] : rows) {
    const std::string error = llvm::toString(build(std::string("WRITE NOP\n") + line + "\n").takeError());
    INFO(line << " gave " << error);
    CHECK(error.find(message) != std::string::npos);
  }
  CHECK(toDiagnostics(build(" LUP 3\n NOP ;@ x\n --^\n NOP ;@ y\n").takeError()).size() == 2);
}

TEST_CASE("a fact may name the instruction at which it holds") {
  const CheckSpec spec =
      specOf(" ORG $300\nGO TAX ;@ assume A in 1..2 at *\n RTS ;@ assume Y = 0  at first\n",
             {.facts = {{"[$10] = slot*16 at GO+1"}}});
  REQUIRE(spec.placedFacts.size() == 2);
  CHECK(std::pair(spec.placedFacts[0].at, spec.placedFacts[0].fact.text) ==
        std::pair<uint16_t, std::string>(0x300, "A in 1..2 at GO"));
  CHECK(spec.placedFacts[1].at == 0x301);
  CHECK(spec.facts.empty());
  CHECK(factsOf(spec) == "Y = $00 everywhere; ");
}

TEST_CASE("flags reach what annotations do") {
  const CheckSpec spec =
      specOf(" ORG $300\nS STA $C08D,X ;@ interval 32\nE RTS\n",
             {.intervals = {{"S=36,40"}}, .claims = {{"S..E=5"}}, .allowed = {{"E=write-tail"}}});
  CHECK(spec.intervals == Intervals{{0x300, {36, 40}}});
  CHECK(spec.claims.at(0).most == 5);
  CHECK(spec.allowed.contains({0x303, Rule::WriteTail}));
}

} // namespace
} // namespace nibproof
