/** Seeded programs of random instructions that always run to their end. */

import { CORE_REGISTERS } from "../../target/core_registers.ts";
import { EXIT_MARKER } from "../../target/encoding.ts";
import { INSTRUCTIONS } from "../../target/instructions.ts";
import { Random } from "../support/random.ts";
import { wordsOf } from "./support.ts";

const { STATUS, FSR0L, FSR1L, FSR2L, PRODL, PRODH, TABLAT, TBLPTRL, WREG } = CORE_REGISTERS;
const SPECS = Object.values(INSTRUCTIONS);
const FILE_SPECS = SPECS.filter(({ fileUse }) => fileUse !== "none");
const LITERALS = ["ADDLW", "ANDLW", "IORLW", "MOVLW", "MULLW", "SUBLW", "XORLW"];
const BRANCHES = SPECS.filter(({ flow }) => flow === "branch").map(({ mnemonic }) => mnemonic);
const INDIRECT = [FSR0L, FSR1L, FSR2L].flatMap((low) => [2, 3, 4, 5, 6].map((step) => low + step));
const OV = 3;

/**
 * With `forGpsim`, the program avoids what gpsim gets wrong, and leaves STATUS in RAM after each
 * instruction. Without, it also aims pointers and operands at the CPU's own registers.
 */
export function randomProgram(seed, length, { extended = false, forGpsim = false } = {}) {
  const random = new Random(seed);
  const registers = forGpsim
    ? [WREG, PRODL, PRODH, TABLAT, ...INDIRECT]
    : [WREG, STATUS, PRODL, FSR0L, FSR1L, FSR2L, TBLPTRL, 0xFE0, ...INDIRECT];
  const address = () => random.below(3) ? 0x60 + random.below(16) : random.pick(registers);
  const byte = () => random.pick([0, 1, 0x7F, 0x80, 0xFF, random.below(256), random.below(256)]);
  const fileInstruction = () => {
    const { mnemonic, operands } = random.pick(FILE_SPECS);
    const banked = random.below(4) === 0;
    const file = banked || random.below(4) === 0 ? random.below(16) : address() & 0xFF;
    // In gpsim these read their operand without stepping the FSR.
    const steps = !banked && INDIRECT.includes(0xF00 + file) && [4, 5, 6].includes(file % 8);
    if (forGpsim && steps && ["ADDWF", "BCF", "BSF"].includes(mnemonic)) return ["NOP"];
    const values = { file, destination: random.below(2), bit: random.below(8), access: +banked };
    return [mnemonic, ...operands.map(({ kind }) => values[kind])];
  };
  const move = () => {
    const [source, target] = [address(), address()];
    // gpsim steps an FSR only once in an instruction.
    const twice = INDIRECT.includes(source) && Math.abs(source - target) < 5;
    return ["MOVFF", source, forGpsim && twice ? WREG : target];
  };
  const simple = () =>
    random.pick([
      () => [random.pick(LITERALS), byte()],
      () => [random.pick(LITERALS), byte()],
      move,
      () => ["MOVLB", 1 + random.below(2)],
      () => [
        "LFSR",
        random.below(3),
        forGpsim || random.below(8) ? 0x2FC + random.below(8) : address(),
      ],
      () => [random.pick(["TBLRD*", "TBLRD*+", "TBLRD+*"])],
      () =>
        !extended ? ["NOP"] : random.pick([
          ["ADDFSR", random.below(3), random.below(8)],
          ["SUBFSR", random.below(3), random.below(8)],
          ["MOVSF", random.below(16), 0x60 + random.below(16)],
          ["MOVSS", random.below(16), random.below(16)],
          ["PUSHL", byte()],
        ]),
    ])();
  const group = () => {
    if (random.below(12) === 0) {
      // A call over a jump to a subroutine of one instruction.
      const body = wordsOf([simple(), random.pick([["RETURN", 0], ["RETLW", byte()]])]);
      return [["RCALL", 1], ["BRA", body.length], ...body];
    }
    const after = simple();
    if (random.below(8) === 0) return [[random.pick(BRANCHES), wordsOf([after]).length], after];
    const first = fileInstruction();
    return INSTRUCTIONS[first[0]].flow === "skip" ? [first, after] : [random.pick([first, after])];
  };

  const instructions = [0, 1, 2].map((fsr) => ["LFSR", fsr, 0x300]);
  for (let index = 0; index < length; index++) {
    const next = group();
    instructions.push(...next);
    if (!forGpsim) continue;
    const adds = next.some((each) => /^(ADD(LW|WF)|INCF$)/.test(each[0] ?? ""));
    if (adds || next[0][0] === "RCALL") instructions.push(["BCF", STATUS & 0xFF, OV, 0]);
    // gpsim steps an FSR lazily, and some instructions see it stale until it is read.
    instructions.push(...[FSR0L, FSR1L, FSR2L].map((low) => ["MOVFF", low, low]));
    instructions.push(["MOVFF", STATUS, 0x600 + index]);
  }
  return wordsOf([...instructions, EXIT_MARKER]);
}
