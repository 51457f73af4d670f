// The TextMate grammar for Merlin, EDASM and S-C. All three split a line into label, opcode, operand and comment,
// so each kind of line is one pattern, and no state passes from a line to the next. Patterns are Oniguruma's.

interface Rule {
  name?: string;
  match?: string;
  captures?: Record<number, Rule>;
  patterns?: Rule[];
  include?: string;
}

const re = String.raw;
const scope = (name: string): Rule => ({ name: `${name}.nibproof` });
const token = (name: string, match: string): Rule => ({ ...scope(name), match });
const use = (name: string): Rule => ({ patterns: [{ include: `#${name}` }] });

/** A pattern with a rule for each of its groups, in order. */
function groups(match: string, ...rules: Rule[]): Rule {
  return { match, captures: Object.fromEntries(rules.map((rule, index) => [index + 1, rule])) };
}

/** Matches any of the blank-separated words, in either letter case. */
function anyOf(words: string): string {
  return `(?i:${words.trim().replace(/[.^]/g, "\\$&").split(/\s+/).join("|")})`;
}

const mnemonicsWithoutOperand = anyOf(`
  CLC CLD CLI CLV DEX DEY INX INY NOP PHA PHP PLA PLP RTI RTS SEC SED SEI TAX TAY TSX TXA TXS TYA
  PHX PHY PLX PLY INA DEA
  PHB PHD PHK PLB PLD RTL STP TCD TCS TDC TSC TXY TYX WAI XBA XCE`);
const mnemonics = anyOf(`
  ADC AND ASL BCC BCS BEQ BGE BIT BLT BMI BNE BPL BRK BVC BVS CMP CPX CPY DEC EOR INC JMP JSR LDA LDX LDY LSL LSR
  ORA ROL ROR SBC STA STX STY
  BRA STZ TRB TSB
  BRL COP JML JSL MVN MVP PEA PEI PER REP SEP WDM`);
const textDirectives = anyOf("ASC DCI INV FLS REV STR STRL .ASCII .AS .AT .AZ");
const hexDirectives = anyOf("HEX .HS");
const fileDirectives = anyOf("PUT USE SAV DSK INCLUDE CHN MACLIB .INCLUDE .IN .INB .TF");
// Merlin's, then those that EDASM adds. Any word that starts with a dot counts too, which covers S-C.
const directives = anyOf(`
  = --^ <<< ADR ADRL AST AUX CAS CHK CYC DA DAT DB DDB DEND DFB DO DS DUM DW ELSE END ENT EOM EQU ERR EXD EXP EXT
  FIN IF KBD LST LSTDO LUP MAC MX OBJ ORG PAG PAU REL SKP SW TR TTL TYP USR VAR XC
  CHR DATE DEF DSECT ENTRY EXTRN FAIL IBUFSIZ IDNUM IFEQ IFGE IFGT IFLE IFLT IFNE INTERP MSB PAGE PAUSE REF SBTL
  SBUFSIZ SW16 SYS TIME X6502 ZDEF ZREF ZXTRN`);
const annotationWords = anyOf("entry exit assume interval cycles allow intend returns writes ensures");

const lineNumber = re`^(?:(\d{1,5})(?:[ \t]|$))?+`;
const label = re`([^\s;]*+)`;
// S-C leaves a character unclosed, so a quote that is followed by a comment is not the start of a longer text.
const quoted = re`'.'|"."|'[^'\s,;]+'|"(?:[^"\s;]{2}[^";]*|[^"\s;] [^"\s;][^";]*)"|['"].`;
// A blank ends the operand, except after a comma and, as in Merlin32, round an operator.
const operandPart = re`${quoted}|, (?=[^\s;])| [-+*/] (?=[^\s;])|[^\s;]`;
const operand = re`(?:\s+((?:${operandPart})+))?`;
const macroArguments = re`(?:\s+((?!;)(?:${operandPart}|;(?=[^\s@]))+))?`;

const mnemonic = scope("keyword.other.mnemonic");
const directive = scope("keyword.control.directive");
const macro = scope("entity.name.function.macro");
const text = scope("string.quoted.other");

/** A line with this opcode. `rules` are for the opcode and then for the groups of `rest`. */
function statement(opcode: string, rest: string, ...rules: Rule[]): Rule {
  const match = re`${lineNumber}${label}\s+(${opcode})(?=[\s;]|$)${rest}\s*(.*)`;
  return groups(match, scope("constant.numeric.line-number"), use("label"), ...rules, use("comment"));
}

export const grammar = {
  scopeName: "source.nibproof",
  patterns: [
    // On a line that is all comment, an annotation counts only after stars and blanks.
    groups(re`${lineNumber}([\s*]*;@.*)`, scope("constant.numeric.line-number"), use("comment")),
    groups(re`${lineNumber}\s*([*;].*)`, scope("constant.numeric.line-number"), scope("comment.line")),
    statement(mnemonicsWithoutOperand, "", mnemonic),
    // Merlin's `LDA:` and `LDAL` force the size of the address.
    statement(`${mnemonics}[:Ll]?`, operand, mnemonic, use("operand")),
    // Any character may delimit text; group 5 is that character. S-C's `-` sets bit 7.
    statement(textDirectives, re`\s+(-?([^\s;]).*?(?:\5|$))((?:${operandPart})*)`, directive, text, {}, use("hex")),
    statement(hexDirectives, operand, directive, use("hex")),
    statement(fileDirectives, operand, directive, scope("string.unquoted.file")),
    statement(anyOf("PMC >>>"), re`\s+([^\s.,;]+)((?:${operandPart}|;(?=[^\s@]))*)`, directive, macro, use("operand")),
    statement(re`${directives}|${textDirectives}|\.[A-Za-z]\w*`, operand, directive, use("operand")),
    statement(re`[^\s;]+`, macroArguments, macro, use("operand")),
    groups(re`${lineNumber}${label}\s*(.*)`, scope("constant.numeric.line-number"), use("label"), use("comment")),
  ],
  repository: {
    label: {
      patterns: [
        token("variable.other.assembler", re`\].+`),
        token("entity.name.function.label.local", "[:.].+"),
        token("entity.name.function.label", ".+"),
      ],
    },
    hex: { patterns: [token("string.quoted.other", quoted), token("constant.numeric.hex", re`\h+`)] },
    operand: {
      patterns: [
        token("string.quoted.other", quoted),
        token("constant.numeric.hex", re`\$\h+`),
        token("constant.numeric.binary", "%[01_]+"),
        token("variable.parameter", re`\][\d#](?!\w)|(?<![\w)])&[\dXx](?!\w)`),
        // After a term, `&` and `.` are Merlin's AND and OR.
        token("constant.numeric.octal", re`(?<![\w)])[@&][0-7]+\b`),
        token("variable.other.assembler", re`\]\w+`),
        token("variable.other.label.local", re`:\w+|(?<![\w).'"])\.\d+`),
        token("constant.numeric.decimal", re`\d+\b`),
        token("variable.language.register", re`(?<=,|, )[XYSxys](?![\w.])|(?<=\s)[Aa]$`),
        token("variable.other.label", re`\w+(?:\.\w+)*`),
        token("keyword.operator", re`[-+*/&.!^|<=>#\\]`),
      ],
    },
    comment: {
      patterns: [
        // An annotation runs to a remark, which follows two blanks or a semicolon.
        {
          ...scope("meta.annotation"),
          ...groups(
            re`(;@\s*${annotationWords})\b(\s*(?:[^\s;]| (?=[^\s;]))*)`,
            scope("keyword.control.annotation"),
            use("operand"),
          ),
        },
        token("comment.line", re`.(?:(?!;@).)*`),
      ],
    },
  },
};
