/** Turns imported registers into data lines, adding what C has and assembly lacks. */

import { hexDigits } from "../../base/hex_digits.ts";
import type { ImportedBit, ImportedPart, ImportedRegister } from "./gputils.ts";

const THREE_BYTE_GROUPS = new Set(["TBLPTR", "TOS", "PC"]);
/** The assembler uses these names for LFSR's operand. */
const POINTER_GROUPS = ["FSR0", "FSR1", "FSR2"];
/** Their numbered bits are separate pins, not digits of a number. */
const PORT_REGISTER = /^(PORT|LAT|TRIS|DDR)[A-L]$/;

export function registerFacts({ registers }: ImportedPart): string[] {
  const addresses = new Map(registers.map(({ name, address }) => [name, address]));
  const isGroup = ({ name, address }: ImportedRegister): boolean =>
    addresses.get(`${name}L`) === address;
  const namesByLayout = Map.groupBy(
    // Listings show the first name of an address, and the data sheets know only TRIS.
    registers.filter((register) => !isGroup(register))
      .sort((a, b) => Number(a.name.startsWith("DDR")) - Number(b.name.startsWith("DDR"))),
    (register) => `${register.address} ${layoutOf(register)}`,
  );
  return [
    ...[...namesByLayout.values()].map((same) => {
      const names = same.map(({ name, onlyInC }) => onlyInC ? `(${name})` : name).join("/");
      return `register ${hexDigits(same[0].address)} ${names} ${layoutOf(same[0])}`.trim();
    }),
    ...registers.filter(isGroup).map(({ name, address }) =>
      `group ${hexDigits(address)} ${name} ${THREE_BYTE_GROUPS.has(name) ? 3 : 2}`
    ),
    ...POINTER_GROUPS.map((name) => `group ${hexDigits(addresses.get(`${name}L`)!)} (${name}) 2`),
  ];
}

function layoutOf(register: ImportedRegister): string {
  if (register.bits.length === 0) return "";
  const positions = [7, 6, 5, 4, 3, 2, 1, 0].map((position) =>
    register.bits.filter(({ shift }) => shift === position)
      .map(({ name, onlyInC }) => onlyInC ? `(${name})` : name).join("/") || "-"
  );
  return [...positions, ...multiBitFields(register)].join(" ");
}

export function cName(bit: ImportedBit, register: ImportedRegister): string {
  return bit.name.replace(new RegExp(`_${register.name}$`), "");
}

/** Bits that share a stem and are numbered in the order of their positions form a field. */
function multiBitFields(register: ImportedRegister): string[] {
  if (PORT_REGISTER.test(register.name)) return [];
  const names = register.bits.map((bit) => cName(bit, register));
  const numbered = register.bits.flatMap(({ shift }, index) => {
    // The bits of RXB0D1 are RXB0D10 to RXB0D17.
    const match = names[index].match(new RegExp(`^(${register.name})(\\d)$`)) ??
      names[index].match(/^(.*[A-Za-z])_?(\d+)$/);
    return match === null ? [] : [{ stem: match[1], number: Number(match[2]), shift }];
  });
  return [...Map.groupBy(numbered, ({ stem }) => stem)].flatMap(([stem, namesakes]) => {
    // MODE16 is no part of the field that MODE0 and MODE1 form.
    const [low] = namesakes.sort((a, b) => a.number - b.number);
    const bits = namesakes.filter((bit) => bit.number - bit.shift === low.number - low.shift);
    const isRun = bits.length > 1 && bits.at(-1)!.shift - low.shift === bits.length - 1;
    if (!isRun || names.includes(stem)) return [];
    return [{ stem, low: low.shift, high: low.shift + bits.length - 1 }];
  }).sort((a, b) => a.low - b.low).map(({ stem, low, high }) => `${stem}<${high}:${low}>`);
}
