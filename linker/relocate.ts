/** Writes addresses into code and data. */

import type { Diagnostics } from "../base/diagnostics.ts";
import { hex } from "../base/hex_digits.ts";
import { CORE_REGISTERS, FORBIDDEN_MOVE_TARGETS } from "../target/core_registers.ts";
import { INSTRUCTIONS } from "../target/instructions.ts";
import {
  isProgramSection,
  type ObjectSymbol,
  type Relocation,
  relocationSize,
  type RelocationType,
} from "../target/object.ts";
import type { AccessBank } from "./access_bank.ts";
import { locate, type Part } from "./groups.ts";
import type { Layout } from "./layout.ts";
import type { Resolver } from "./resolve.ts";

/** What is computed from the target, the lowest of its bits that is kept, and the bits they replace. */
type Rule = readonly [quantity: Quantity, shift: number, mask: number];
type Quantity = "address" | "jump" | "distance" | "banked" | "selectBank" | "size" | "last";

// deno-fmt-ignore
const RULES: Readonly<Record<RelocationType, Rule>> = {
  LOW:   ["address", 0, 0xFF],  HIGH:  ["address", 8, 0xFF],  UPPER: ["address", 16, 0xFF],
  ALL:   ["address", 0, 0xFFFF],
  F:     ["address", 0, 0xFF],  ACCESS: ["banked", 0, 0x100],
  FF1:   ["address", 0, 0xFFF], FF2:   ["address", 0, 0xFFF],
  LFSR1: ["address", 8, 0xF],   LFSR2: ["address", 0, 0xFF],
  MOVLB: ["address", 8, 0xF],   BANKSEL: ["selectBank", 0, 0xFFFF], PAGESEL: ["address", 0, 0],
  CALL:  ["jump", 1, 0xFF],     GOTO:  ["jump", 1, 0xFF],     GOTO2: ["address", 9, 0xFFF],
  BRA:   ["distance", 1, 0x7FF], CONDBRA: ["distance", 1, 0xFF],
  SCNSZ_LOW:  ["size", 0, 0xFF], SCNSZ_HIGH:  ["size", 8, 0xFF], SCNSZ_UPPER:  ["size", 16, 0xFF],
  SCNEND_LOW: ["last", 0, 0xFF], SCNEND_HIGH: ["last", 8, 0xFF], SCNEND_UPPER: ["last", 16, 0xFF],
  SCNEND_LFSR1: ["last", 8, 0xF], SCNEND_LFSR2: ["last", 0, 0xFF],
};

export class Relocator {
  /** One warning for a symbol is enough. */
  private readonly warned = new Set<ObjectSymbol>();

  constructor(
    private readonly layout: Layout,
    private readonly resolver: Resolver,
    private readonly accessBank: AccessBank,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** The part's bytes with every relocation applied. */
  relocate(part: Part): Uint8Array {
    const data = part.section.data.slice();
    for (const relocation of part.section.relocations) {
      const { offset, type } = relocation;
      const [quantity, shift, mask] = RULES[type];
      const field = this.compute(quantity, part, relocation) >> shift & mask;
      for (let byte = 0; byte < relocationSize(type); byte++) {
        data[offset + byte] = data[offset + byte] & ~(mask >> 8 * byte) | field >> 8 * byte;
      }
    }
    for (const relocation of part.section.relocations) this.checkOperand(part, relocation, data);
    return data;
  }

  private compute(quantity: Quantity, part: Part, relocation: Relocation): number {
    const { symbol, addend, offset, type } = relocation;
    const target = this.resolver.resolve(symbol)!;
    const address = this.layout.addressOf(target) + addend;
    const fail = (complaint: string, hint?: string): void =>
      this.diagnostics.error(`the target '${symbol.name}' ${complaint}`, {
        location: locate(part, offset),
        hint,
      });
    const group = this.layout.partOf(target)?.group;
    if ((quantity === "jump" || quantity === "distance") && group && !isProgramSection(group)) {
      fail(
        "of a jump or call is in data memory",
        "it is declared as a function, but is a variable",
      );
      return 0;
    }
    if ((quantity === "jump" || quantity === "distance") && address % 2 !== 0) {
      fail(`of a jump or call is at the odd address ${hex(address)}`);
    }
    switch (quantity) {
      case "address":
      case "jump":
        return address;
      case "distance": {
        const distance = address - (this.layout.addressOfPart(part) + offset + 2);
        const range = RULES[type][2] + 1;
        if (distance < -range || distance >= range) {
          const hint = type === "BRA" ? "use GOTO or CALL" : "branch around a BRA or GOTO instead";
          fail(`is ${Math.abs(distance)} bytes away, but this branch reaches ${range}`, hint);
        }
        return distance;
      }
      case "banked":
        return this.accessBank.isPreferredFor(address) ? 0 : RULES.ACCESS[2];
      case "selectBank":
        return INSTRUCTIONS.MOVLB.opcode[0] | address >> 8 & 0xF;
      case "size":
        return (group?.size ?? 0) + addend;
      case "last":
        return (group ? this.layout.addressOfGroup(group) + group.size : 0) - 1 + addend;
    }
  }

  private checkOperand(part: Part, relocation: Relocation, data: Uint8Array): void {
    const { type, symbol, addend, offset } = relocation;
    if (type !== "FF2" && type !== "F") return;
    const target = this.resolver.resolve(symbol)!;
    const address = this.layout.addressOf(target) + addend;
    if (type === "FF2") {
      if (!FORBIDDEN_MOVE_TARGETS.includes(address)) return;
      const [register] = Object.entries(CORE_REGISTERS).find(([, each]) => each === address)!;
      this.diagnostics.error(`MOVFF must not write to ${register}`, {
        location: locate(part, offset),
        hint: "go through W with MOVF and MOVWF",
      });
    } else if (
      // The access bit is the low bit of an instruction's high byte; MOVLW and its kin start 0000 1.
      (data[offset + 1] & 1) === 0 && data[offset + 1] >> 3 !== 1 && !part.object.extended &&
      this.layout.partOf(target) && !this.accessBank.holds(address) && !this.warned.has(target)
    ) {
      this.warned.add(target);
      this.diagnostics.warning(
        `'${symbol.name}' is at ${hex(address)}, but is addressed as if it were in access RAM`,
        { location: locate(part, offset), hint: "define it 'near', or address it as banked" },
      );
    }
  }
}
