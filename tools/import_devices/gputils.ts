/** Reads the facts of each part out of an installed gputils. None of its prose is kept. */

import type { ConfigurationByte, ScriptRegion, Stack } from "../../target/devices/device.ts";
import type { AddressRange } from "../../target/object.ts";

const DATA_FOLDER = "/usr/share/gputils";

export interface ImportedBit {
  name: string;
  shift: number;
  /** The include file must not define it, as when it is a word of the assembler. */
  onlyInC?: boolean;
}

export interface ImportedRegister {
  name: string;
  address: number;
  bits: ImportedBit[];
  onlyInC?: boolean;
}

export interface ImportedPart {
  name: string;
  processor: number;
  accessSplit: number;
  regions: ScriptRegion[];
  stack: Stack;
  debugStack: Stack;
  unimplementedRam: AddressRange[];
  registers: ImportedRegister[];
  configuration: ConfigurationByte[];
  /** Every name of the include file that starts with an underscore. */
  constants: Map<string, number>;
}

function gpasm(...args: string[]): string {
  const { success, stdout } = new Deno.Command("gpasm", { args, stderr: "null" }).outputSync();
  if (!success) throw new Error(`gpasm ${args.join(" ")} failed`);
  return new TextDecoder().decode(stdout);
}

export function readParts(): ImportedPart[] {
  const folder = Deno.makeTempDirSync();
  try {
    return gpasm("-s16e").split(/^(?=Names)/m).flatMap((properties) => {
      const name = properties.match(/^Names.*, (18\w+)$/m)?.[1];
      return name === undefined ? [] : [readPart(name, properties, folder)];
    });
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

function readPart(name: string, properties: string, folder: string): ImportedPart {
  const include = Deno.readTextFileSync(`${DATA_FOLDER}/header/p${name}.inc`);
  const script = Deno.readTextFileSync(`${DATA_FOLDER}/lkr/${name}_g.lkr`);
  const constants = new Map(
    [...include.matchAll(/^(_\w+) +EQU +H'(\w+)'/gm)].map((m) => [m[1], parseInt(m[2], 16)]),
  );
  const [debugStack, stack] = [...script.matchAll(/STACK SIZE=(\w+) RAM=(\w+)/g)]
    .map((m) => ({ size: Number(m[1]), region: m[2] }));
  return {
    name: name.toUpperCase(),
    processor: readProcessorNumber(name, folder),
    accessSplit: Number(properties.match(/^Access Split *: (\w+)/m)![1]),
    regions: readRegions(script),
    stack,
    debugStack,
    unimplementedRam: [...include.matchAll(/__BADRAM +H'(\w+)'(?:-H'(\w+)')?/g)]
      .map((m) => ({ start: parseInt(m[1], 16), end: parseInt(m[2] ?? m[1], 16) + 1 })),
    registers: readRegisters(include),
    configuration: readConfiguration(properties, constants),
    constants,
  };
}

/** gpasm tells the number only by writing it into an object's optional header. */
function readProcessorNumber(name: string, folder: string): number {
  const PROCESSOR_OFFSET = 26;
  Deno.writeTextFileSync(`${folder}/empty.asm`, "  end\n");
  gpasm("-c", `-p${name}`, `${folder}/empty.asm`);
  return new DataView(Deno.readFileSync(`${folder}/empty.o`).buffer)
    .getUint32(PROCESSOR_OFFSET, true);
}

function readRegions(script: string): ScriptRegion[] {
  const traditional = script.replace(/#IFDEF _EXTENDEDMODE[^#]*#ELSE/g, "");
  const line = /^ *(CODEPAGE|ACCESSBANK|DATABANK) +NAME=(\w+) +START=(\w+) +END=(\w+)( +PROT)?/gm;
  return [...traditional.matchAll(line)].map((m) => ({
    kind: m[1] as ScriptRegion["kind"],
    name: m[2],
    start: Number(m[3]),
    end: Number(m[4]) + 1,
    protected: m[5] !== undefined,
  }));
}

function readRegisters(include: string): ImportedRegister[] {
  const registers = new Map<string, ImportedRegister>();
  for (const block of include.split(/^;----- /m)) {
    const equates = [...block.matchAll(/^(; )?([A-Za-z]\w*) +EQU +H'(\w+)'/gm)];
    const owner = block.match(/^(\w+) Bits/)?.[1];
    for (const [, comment, name, digits] of equates) {
      const value = parseInt(digits, 16);
      if (block.startsWith("Register Files")) {
        registers.set(name, { name, address: value, bits: [] });
      } else if (owner !== undefined && value < 8) {
        const { bits } = registers.get(owner)!;
        if (bits.some((bit) => bit.name === name)) continue;
        bits.push({ name, shift: value, onlyInC: comment !== undefined });
      }
    }
  }
  for (const { name, bits } of registers.values()) {
    if (/^(?:PIE|PIR|IPR)\d$/.test(name)) addOtherSpellings(bits);
  }
  for (const register of [...registers.values()]) {
    const name = register.name.replace(/^SSP1(?=BUF|CON|STAT|ADD)/, "SSP");
    if (!registers.has(name)) registers.set(name, { ...register, name, onlyInC: true });
  }
  return [...registers.values()];
}

/** C code names the interrupt bits of the first serial units with and without the number. */
function addOtherSpellings(bits: ImportedBit[]): void {
  for (const { name, shift } of [...bits]) {
    const [, unit, number, role] = name.match(/^(RC|TX|SSP|BCL)(1?)(I[FEP])$/) ?? [];
    const other = `${unit}${number ? "" : "1"}${role}`;
    if (unit && !bits.some((bit) => bit.name.startsWith(other))) {
      bits.push({ name: other, shift, onlyInC: true });
    }
  }
}

function readConfiguration(
  properties: string,
  constants: Map<string, number>,
): ConfigurationByte[] {
  const base = Number(properties.match(/^Config Range *: (\w+)/m)![1]);
  return properties.split("Config Word").slice(1).map((block) => {
    const address = Number(block.match(/address = (\w+)/)![1]);
    const suffix = `${((address - base) >> 1) + 1}${address & 1 ? "H" : "L"}`;
    const settings = block.split("Directive: ").slice(1).map((text) => {
      const name = text.match(/^\w+/)![0];
      const values = new Map<string, number>();
      for (const [, value, bits] of text.matchAll(/Option: +(\S+) += (\w+)/g)) {
        if (!values.has(value)) values.set(value, Number(bits));
      }
      // A setting's bits are those that some value sets, or that its AND mask clears.
      let mask = 0;
      for (const [value, bits] of values) {
        mask |= bits | (~(constants.get(`_${name}_${value}_${suffix}`) ?? 0xFF) & 0xFF);
      }
      return { name, mask, values };
    });
    const initial = Number(block.match(/default = (\w+)/)![1]);
    return { name: `CONFIG${suffix}`, address, initial, settings };
  });
}
