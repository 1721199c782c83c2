/** A line of text for each instruction executed, with what it left in W and STATUS. */

import { hexDigits } from "../../base/hex_digits.ts";
import { addressNames } from "../../target/address_names.ts";
import { CORE_REGISTERS } from "../../target/core_registers.ts";
import { disassembleAt, type Disassembly } from "../../target/disassemble.ts";
import { HIGH_VECTOR } from "../../target/memory_map.ts";
import type { Instrument } from "../machine.ts";
import { internalsOf, type Simulator } from "../simulator.ts";

const { WREG, STATUS, BSR } = CORE_REGISTERS;
const FLAG_LETTERS = ["C", "D", "Z", "V", "N"];

export function flagLetters(status: number): string {
  return FLAG_LETTERS.map((letter, bit) => status >> bit & 1 ? letter : "-").reverse().join("");
}

/** Gives a function that disassembles the simulator's program memory, with names. */
export function disassemblerOf(
  simulator: Simulator,
): (address: number, bank?: number) => Disassembly {
  const { machine: { cpu, device }, info } = internalsOf(simulator);
  const names = addressNames(device, info.symbols);
  return (address, bank) =>
    disassembleAt((at) => cpu.flash.word(at), address, { ...cpu.mode, names, bank });
}

/** Calls `print` with each line of the trace, until the returned function is called. */
export function trace(simulator: Simulator, print: (line: string) => void): () => void {
  const { machine, info } = internalsOf(simulator);
  const { cpu, clock } = machine;
  const { bytes } = cpu.memory;
  const disassemble = disassemblerOf(simulator);
  const stamped = (cycle: number, text: string): void =>
    print(`${`${cycle}`.padStart(10)}  ${text}`);
  let place = "";
  let instruction = "";
  const instrument: Instrument = {
    before(pc: number): void {
      const line = info.lineAt(pc);
      const here = [info.functionAt(pc)?.name, line && `${line.path}:${line.line}`]
        .filter(Boolean).join(" at ");
      if (here !== place && here !== "") print(`; ${here}`);
      place = here;
      instruction = disassemble(pc, bytes[BSR]).text;
    },
    after(pc: number, cycles: number): void {
      const state = `W=${hexDigits(bytes[WREG], 2)} ${flagLetters(bytes[STATUS])}`;
      stamped(clock.now - cycles, `${hexDigits(pc, 6)}  ${instruction.padEnd(40)} ${state}`);
    },
    interrupt(vector: number): void {
      stamped(clock.now - 2, `${vector === HIGH_VECTOR ? "high" : "low"}-priority interrupt`);
    },
    waited(_: number, cycles: number): void {
      if (cycles > 0) stamped(clock.now - cycles, `waits ${cycles} cycles`);
    },
    reset: (kind) => stamped(clock.now, `${kind} reset`),
  };
  machine.instruments.add(instrument);
  return () => machine.instruments.delete(instrument);
}
