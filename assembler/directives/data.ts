/** Directives that put bytes in a section or reserve room in it. */

import { encode } from "../../target/encoding.ts";
import { INSTRUCTIONS } from "../../target/instructions.ts";
import { assembleInstruction, codeSection, isMnemonic, truncate } from "../instruction.ts";
import { firstWord } from "../lines.ts";
import { lacksClosingQuote, quotedText } from "../literals.ts";
import { Code, Fault } from "../messages.ts";
import type { OutputSection } from "../output.ts";
import type { Pass } from "../pass.ts";
import { tooComplex } from "../value.ts";
import { type DirectiveTable, nonNegative, operandsOf, type Statement } from "./directive.ts";

/** How a data directive lays out a number. */
type Unit = "byte" | "word" | "retlw";

function emitData(pass: Pass, unit: Unit, operands: readonly string[]): void {
  const section = unit === "retlw" ? codeSection(pass) : dataSection(pass);
  const bytes: number[] = [];
  const put = (number: number): void => {
    const word = unit === "retlw" ? encode(INSTRUCTIONS.RETLW, [number])[0] : number;
    bytes.push(word);
    if (unit !== "byte") bytes.push(word >> 8);
  };
  for (const operand of operands) {
    const text = quotedText(operand);
    if (text === undefined || operand[0] === "'" && text.length === 1) {
      put(pass.attempt(() => dataValue(pass, section, bytes.length, unit, operand)) ?? 0);
      continue;
    }
    if (lacksClosingQuote(operand)) pass.report(Code.MissingQuote, "the string is not closed", '"');
    const codes = Array.from(text, (character) => character.charCodeAt(0));
    // Words hold two characters each in program memory, and in RAM one each and a terminator.
    if (unit !== "word") codes.forEach(put);
    else if (!section.inProgramMemory) [...codes, 0].forEach(put);
    else for (let at = 0; at < codes.length; at += 2) put(codes[at] | (codes[at + 1] ?? 0) << 8);
  }
  if (section.wordAligned && bytes.length % 2 !== 0) bytes.push(0);
  pass.emit(section, bytes);
}

function dataValue(
  pass: Pass,
  section: OutputSection,
  distance: number,
  unit: Unit,
  text: string,
): number {
  const value = pass.evaluate(text);
  if (value.base) {
    if (value.part === "SCNEND_LFSR1") throw tooComplex(value);
    pass.relocate(section, distance, value.part ?? (unit === "word" ? "ALL" : "LOW"), value);
    return 0;
  }
  if (unit !== "word") return truncate(pass, value.number, 8, text);
  if (value.number > 0xFFFF || value.number < -0x10000) {
    pass.report(Code.WordTooLarge, `only the low 16 bits of ${value.number} are kept`, text);
  }
  return value.number;
}

function dataSection(pass: Pass): OutputSection {
  pass.device();
  const section = pass.section(Code.WrongSection, "data");
  if (section.header.kind !== "udata") return section;
  const text = `section '${section.header.name}' cannot hold initial values`;
  throw new Fault(Code.WrongSection, text, undefined, () => "use 'res' here, or 'idata'");
}

/** `fill value, bytes`, or `fill (instruction), bytes`, which counts two bytes an instruction. */
function fill(pass: Pass, statement: Statement): void {
  const [filler, countText] = operandsOf(pass, statement, 2, 2);
  const count = nonNegative(pass, countText);
  if (count % 2 !== 0) throw new Fault(Code.OddFill, "'fill' takes an even count", countText);
  const inner = /^\(.*\)$/.test(filler) ? firstWord(filler.slice(1, -1)) : undefined;
  const errors = pass.reporter.counts.error;
  const section = dataSection(pass);
  const start = section.offset;
  for (let done = 1; done <= count / 2; done++) {
    pass.spend(filler.length);
    if (inner && isMnemonic(inner.word)) assembleInstruction(pass, inner.word, inner.rest);
    else emitData(pass, "word", [filler]);
    if (pass.reporter.counts.error === errors) continue;
    // One complaint is enough, but later labels must not move because of it.
    return pass.output.reserve(section, (section.offset - start) / done * (count / 2 - done), 0);
  }
}

function reserve(pass: Pass, statement: Statement): void {
  const [text] = operandsOf(pass, statement, 1, 1);
  const count = nonNegative(pass, text);
  const section = pass.section(Code.WrongSection, "'res'");
  // Absolute sources also use `org` and `res` to number their RAM, which puts nothing in the image.
  if (count % 2 !== 0 && section.wordAligned && (pass.relocatable || section.filled)) {
    throw new Fault(Code.OddReserve, "program memory is reserved in whole words", text);
  }
  pass.listing?.showAddress(section.position);
  pass.output.reserve(section, count, section.inProgramMemory ? 0xFF : 0);
}

function data(unit: Unit): DirectiveTable[string] {
  return { run: (pass, statement) => emitData(pass, unit, operandsOf(pass, statement)) };
}

export const DATA_DIRECTIVES: DirectiveTable = {
  db: data("byte"),
  de: data("byte"),
  dw: data("word"),
  da: data("word"),
  data: data("word"),
  dt: data("retlw"),
  fill: { run: fill },
  res: { run: reserve },
};
