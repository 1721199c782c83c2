/** Small programs for the simulator's tests, from assembly text or from instruction tuples. */

import { assemble } from "../../assembler/mod.ts";
import { Diagnostics } from "../../base/diagnostics.ts";
import { Simulator } from "../../sim/mod.ts";
import { internalsOf } from "../../sim/simulator.ts";
import { PAGE_WORDS } from "../../sim/translate/page.ts";
import { encode, EXIT_MARKER } from "../../target/encoding.ts";
import { imageOf } from "../../target/image.ts";
import { INSTRUCTIONS } from "../../target/instructions.ts";
import { assertEquals } from "../support/assert.ts";

/** Assembles absolute code, in which `|` also ends a line and `exit` ends the program. */
export async function assembled(text, part = "18F4620", extended = false) {
  const source = `
    #include <p${part.toLowerCase()}.inc>
    radix dec
exit macro
    dw ${EXIT_MARKER}
    endm
load macro register, value
    movlw value
    movff WREG, register
    endm
    org 0
    ${text.replaceAll("|", "\n ")}
    end`;
  const diagnostics = new Diagnostics();
  const options = { objectName: "test.o", mode: "absolute", processor: part, extended };
  const assembly = await assemble({ path: "test.asm", text: source }, options, diagnostics);
  const errors = diagnostics.all.filter(({ severity }) => severity === "error");
  assertEquals(errors.map(({ text, location }) => `${location?.line}: ${text}`), []);
  return { device: assembly.device, program: assembly.object, image: imageOf(assembly.object) };
}

export async function simulated(text, { part, ...options } = {}) {
  const { device, image, program } = await assembled(text, part, options.extended);
  return new Simulator(device, image, { program, ...options });
}

/** Runs to `exit`, which must come without a warning. */
export async function finished(text, options) {
  const simulator = await simulated(text, options);
  assertEquals(simulator.run({ maxCycles: 1e8 }).reason, "exit");
  assertEquals(warningsOf(simulator), []);
  return simulator;
}

export function warningsOf(simulator) {
  return simulator.warnings.map(({ text }) => text);
}

/** Each instruction is `[mnemonic, ...operands]`, or a word. */
export function wordsOf(instructions) {
  return instructions.flatMap((each) =>
    Array.isArray(each) ? encode(INSTRUCTIONS[each[0]], each.slice(1)) : [each]
  );
}

export function imageOfWords(words) {
  return [{ address: 0, data: new Uint8Array(Uint16Array.from(words).buffer) }];
}

/** Translates the first `words` of the program at once, as if they had all been hot. */
export function translateNow(simulator, words) {
  const { cpu, translator } = internalsOf(simulator).machine;
  for (let word = 0; word < words; word++) {
    const rest = cpu.flash.word(2 * word) >= 0xF000;
    if (!rest) cpu.flash.decoded[word] = cpu.instructionAt(2 * word);
  }
  for (let page = 0; page * PAGE_WORDS < words; page++) translator.translate(page);
}

/** The cycles at which a pin changes, each as `[cycle, level]`. */
export function edgesOf(simulator, pin) {
  const edges = [];
  simulator.onPin(pin, (level, cycle) => edges.push([cycle, level]));
  return edges;
}

/** The distances between neighbours. */
export function gaps(cycles) {
  return cycles.slice(1).map((cycle, index) => cycle - cycles[index]);
}
