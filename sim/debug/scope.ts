/** What a name means at some point of the program: a local, a global, a register or a bit. */

import { InputError } from "../../base/diagnostics.ts";
import { didYouMean } from "../../base/suggest.ts";
import type { DebugLocal, DebugType } from "../../target/debug_info.ts";
import type { Device, RegisterField } from "../../target/devices/device.ts";
import type { Cpu } from "../core/cpu.ts";
import { fieldPlaces } from "../peripherals/board.ts";
import type { Frame } from "./backtrace.ts";
import { inProgramMemory, type ProgramInfo, symbolAddress } from "./program_info.ts";
import { sizeOf, type StoredValue, unsigned, type Value } from "./value.ts";

export function fieldValue(
  address: number,
  { shift, width }: Omit<RegisterField, "name">,
): StoredValue {
  return { type: unsigned(1), place: { space: "ram", address, bits: { shift, width } } };
}

export class Scope {
  constructor(
    readonly device: Device,
    readonly cpu: Cpu,
    readonly info: ProgramInfo,
    private readonly frame: Pick<Frame, "address" | "framePointer">,
  ) {}

  /** Those in scope, the innermost first. */
  get locals(): DebugLocal[] {
    const locals = this.info.functionAt(this.frame.address)?.locals ?? [];
    if (locals.length === 0) return [];
    const line = this.info.lineAt(this.frame.address)?.line ?? 0;
    return locals
      .filter(({ scope }) => !scope || scope.firstLine <= line && line <= scope.lastLine)
      .sort((a, b) => (b.scope?.firstLine ?? 0) - (a.scope?.firstLine ?? 0));
  }

  /** Absent if the variable has no place in memory. */
  local({ type, place }: DebugLocal): StoredValue | undefined {
    if ("frameOffset" in place) {
      const address = this.frame.framePointer + place.frameOffset & 0xFFF;
      return { type, place: { space: "ram", address } };
    }
    const home = this.global(place.symbol)?.place;
    return home && { type, place: { space: home.space, address: home.address + place.offset } };
  }

  lookUp(name: string): Value {
    if (name[0] === "$") return this.convenience(name);
    const local = this.locals.find((local) => local.name === name);
    const value = local ? this.local(local) : this.global(name) ?? this.field(name);
    if (value) return value;
    if (local) {
      throw new InputError(`'${name}' is optimised out`, { hint: "build with --opt=debug" });
    }
    const known = [...this.locals, ...this.info.symbols].map(({ name }) => name);
    throw new InputError(`no symbol or register is named '${name}'`, {
      hint: didYouMean(name, [...known, ...this.device.registers.keys()]),
    });
  }

  /** The local or global variable that covers a data address. */
  nameAt(address: number): string | undefined {
    const covers = (start: number | undefined, type: DebugType = unsigned(1)): boolean =>
      start !== undefined && address >= start && address < start + sizeOf(type);
    const local = this.locals.find((local) => covers(this.local(local)?.place.address, local.type));
    return local?.name ??
      this.info.symbols.find((symbol) =>
        typeof symbol.section !== "string" && !inProgramMemory(symbol) && symbol.name[0] !== "." &&
        covers(symbolAddress(symbol), symbol.type)
      )?.name;
  }

  private global(name: string): StoredValue | undefined {
    const symbol = this.info.symbol(name, this.info.functionAt(this.frame.address)?.path);
    const register = this.device.registers.get(name.replace(/bits$/, ""));
    if (register && (!symbol || symbolAddress(symbol) === register.address)) {
      const { size, address } = register;
      return { type: unsigned(size), place: { space: "ram", address }, register };
    }
    if (!symbol) return undefined;
    const isCode = symbol.function ||
      typeof symbol.section !== "string" && symbol.section.kind === "code";
    return {
      type: symbol.type ?? (isCode ? { kind: "function", result: { kind: "void" } } : unsigned(1)),
      place: { space: inProgramMemory(symbol) ? "rom" : "ram", address: symbolAddress(symbol) },
    };
  }

  private field(name: string): StoredValue | undefined {
    const places = fieldPlaces(this.device, name);
    // A pin's name is also a bit of its TRIS register on some parts; PORT has the lowest address.
    if (places.length > 1 && !/^R[A-L]\d$/.test(name)) {
      throw new InputError(`several registers have a bit named '${name}'`, {
        hint: `name the register too, as in REGISTER.${name}`,
      });
    }
    const [place] = places.toSorted((a, b) => a.address - b.address);
    return place && fieldValue(place.address, place);
  }

  private convenience(name: string): Value {
    if (name === "$cycles") return { type: unsigned(4), number: this.cpu.clock.now };
    if (name === "$pc") {
      return { type: { kind: "function", result: { kind: "void" } }, number: this.frame.address };
    }
    return this.lookUp(name === "$w" ? "WREG" : name.slice(1).toUpperCase());
  }
}
