/** `_asm` blocks. Line ends mean nothing in them, so the instruction table guides the parse. */

import { didYouMean } from "../../base/suggest.ts";
import { findInstruction, INSTRUCTIONS, type InstructionSpec } from "../../target/instructions.ts";
import { conditionalExpression } from "./expressions.ts";
import type { Parser } from "./parser.ts";
import type { Assembly, AssemblyInstruction, Expression } from "./syntax.ts";

/** The table instructions are spelled as names, since `*+` cannot be part of a C token. */
const TABLE_SUFFIXES = { "": "*", POSTINC: "*+", POSTDEC: "*-", PREINC: "+*" };
const TABLE_MNEMONICS: ReadonlyMap<string, string> = new Map(
  ["TBLRD", "TBLWT"].flatMap((stem) =>
    Object.entries(TABLE_SUFFIXES).map(([word, sign]) => [stem + word, stem + sign] as const)
  ),
);

function instructionNamed(name: string): InstructionSpec | undefined {
  return findInstruction(TABLE_MNEMONICS.get(name.toUpperCase()) ?? name);
}

export function assemblyStatement(p: Parser): Assembly {
  const block: Assembly = { kind: "assembly", location: p.next().location, items: [] };
  while (!p.accept("_endasm")) {
    if (p.accept(";")) continue;
    if (p.token.kind !== "identifier") p.expected("an instruction or '_endasm'");
    if (p.peek().text === ":") {
      const { text: name, location } = p.next();
      p.next();
      p.labels.add(name);
      block.items.push({ kind: "label", location, name });
    } else {
      block.items.push(instruction(p));
    }
  }
  return block;
}

function instruction(p: Parser): AssemblyInstruction {
  const { text, location } = p.token;
  const spec = instructionNamed(text);
  if (!spec) {
    const hint = didYouMean(text, [...TABLE_MNEMONICS.keys(), ...Object.keys(INSTRUCTIONS)]);
    p.reporter.report(1252, location, `'${text}' is not a PIC18 instruction`, hint);
    p.abandon();
  }
  p.next();
  const operands: Expression[] = [];
  if (atOperand(p, spec)) {
    do operands.push(conditionalExpression(p)); while (p.accept(","));
  }
  return { kind: "instruction", location, spec, operands };
}

function atOperand(p: Parser, spec: InstructionSpec): boolean {
  const { kind, text, location } = p.token;
  if (kind !== "identifier") return text !== ";";
  if (spec.operands.length === 0 || text === "_endasm" || p.peek().text === ":") return false;
  // A symbol may be named like an instruction: `GOTO reset`.
  return location.line === p.previous.location.line || !instructionNamed(text);
}
