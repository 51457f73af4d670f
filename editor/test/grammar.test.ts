// Runs the packaged grammar in the tokenizer that VS Code uses.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, Registry, parseRawGrammar } from "vscode-textmate";

const { path, scopeName } = JSON.parse(readFileSync("package.json", "utf8")).contributes.grammars[0];
const loaded = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner,
    createOnigString,
  })),
  loadGrammar: async () => parseRawGrammar(readFileSync(path, "utf8"), path),
}).loadGrammar(scopeName);

/** Each piece of text must be one token, whose innermost scope is the one given. */
function check(line: string, expected: Record<string, string>): void {
  test(line, async () => {
    const grammar = await loaded;
    assert.ok(grammar);
    const { tokens, ruleStack } = grammar.tokenizeLine(line, INITIAL);
    const found = new Map(tokens.map((t) => [line.slice(t.startIndex, t.endIndex).trim(), t.scopes.at(-1)]));
    for (const [text, scope] of Object.entries(expected))
      assert.equal(found.get(text), `${scope}.nibproof`, `${text} among ${JSON.stringify([...found])}`);
    assert.equal(ruleStack.depth, 1, "nothing runs on into the next line");
  });
}

const label = "entity.name.function.label";
const local = "entity.name.function.label.local";
const localUse = "variable.other.label.local";
const name = "variable.other.label";
const variable = "variable.other.assembler";
const parameter = "variable.parameter";
const register = "variable.language.register";
const mnemonic = "keyword.other.mnemonic";
const directive = "keyword.control.directive";
const annotation = "keyword.control.annotation";
const macro = "entity.name.function.macro";
const hex = "constant.numeric.hex";
const decimal = "constant.numeric.decimal";
const lineNumber = "constant.numeric.line-number";
const text = "string.quoted.other";
const comment = "comment.line";

// Merlin
check("WRITE LDA $C08D,X ;load", { WRITE: label, LDA: mnemonic, $C08D: hex, X: register, ";load": comment });
check(":LOOP\tbne\t:NEXT", { ":LOOP": local, bne: mnemonic, ":NEXT": localUse });
check("]N = ]M+%101", { "]N": variable, "=": directive, "]M": variable, "%101": "constant.numeric.binary" });
check("INC LDA: ]1", { INC: label, "LDA:": mnemonic, "]1": parameter });
check("ALONE ;why", { ALONE: label, ";why": comment });
check("* LDA #1", { "* LDA #1": comment });
check(" ASC /A; B/,8D00 ;end", { ASC: directive, "/A; B/": text, "8D00": hex, ";end": comment });
check(" CMP #';' ;sign", { "';'": text, ";sign": comment });
check(" HEX D5AA96", { D5AA96: hex });
check(" PUT lib/rwts.s", { "lib/rwts.s": "string.unquoted.file" });
check(" MOVE FROM;TO ;copy", { MOVE: macro, FROM: name, TO: name, ";copy": comment });
check(" >>> MOVE.FROM;TO", { ">>>": directive, MOVE: macro, TO: name });
check(' SAY "TWO WORDS"', { '"TWO WORDS"': text });
check(" --^", { "--^": directive });
check(" STZ 1 + 2", { STZ: mnemonic, "2": decimal });
check(" XCE", { XCE: mnemonic });
check(" ASL A", { A: register });

// EDASM
check("START: LDA #>BUF low byte", { "START:": label, BUF: name, "low byte": comment });
check(" DFB @17,&1", { DFB: directive, "@17": "constant.numeric.octal", "&1": parameter });
check(" DSECT", { DSECT: directive });
check(" .BYTE 12", { ".BYTE": directive, "12": decimal });
check(" RTS all done", { RTS: mnemonic, "all done": comment });

// S-C
check("1000 *--- LDA", { "1000": lineNumber, "*--- LDA": comment });
check("1010 RD.BYTE LDA /BUF.1 HIGH", { "1010": lineNumber, "RD.BYTE": label, "BUF.1": name, HIGH: comment });
check("1020 .1 BPL .2", { ".1": local, BPL: mnemonic, ".2": localUse });
check("1030  .OR $300", { "1030": lineNumber, ".OR": directive, $300: hex });
check("1040  .AS -/HI YOU/", { "-": text, "/HI YOU/": text });
check("1050  CMP #'A  IT'S A", { "'A": text, "IT'S A": comment });
check("1060  >PUSH 1,2", { ">PUSH": macro });
check("1070  .HS D5.AA", { D5: hex, AA: hex });
check("1080", { "1080": lineNumber });

// Annotations
for (const word of "entry exit assume interval cycles allow intend returns writes ensures".split(" "))
  check(` NOP ;@ ${word}`, { [`;@ ${word}`]: annotation });
check(" STA Q7H,X ;5 ;@ interval 36  one zero", { ";5": comment, "36": decimal, "one zero": comment });
check("* ;@ ENTRY ;@ assume Y in 0..15", { ";@ ENTRY": annotation, ";@ assume": annotation, "15": decimal });
check("1090 ;@ entry", { "1090": lineNumber, ";@ entry": annotation });
check("* NOP ;@ entry", { "* NOP ;@ entry": comment });
check(" NOP ;@ entryway", { ";@ entryway": comment });
