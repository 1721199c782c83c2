/** What a reset leaves in the registers. */

import type { Device } from "../../target/devices/device.ts";
import type { ResetKind } from "../core/system.ts";

/** Every bit that the database names. */
const NAMED_BITS = -1;

/** The first match gives a register's value; the default is 0. */
const VALUES: readonly (readonly [RegExp, number])[] = [
  [/^(TRIS[A-L]|IPR\d|INTCON2|ANSEL[A-E]|WPU[AB])$/, NAMED_BITS],
  [/^(PR\d+|T0CON|SSP\d?MSK)$/, 0xFF],
  [/^RPINR\d+$/, 0x1F],
  [/^CANCON$/, 0x80],
  [/^INTCON3$/, 0xC0],
  [/^TXSTA\d?$/, 0x02],
  [/^BAUD(CON|CTL)\d?$/, 0x40],
];

/** The oscillator is always stable. */
export const OSCILLATOR_READY = ["IOFS", "OSTS", "HFIOFS", "PLLRDY", "LFIOFS", "MFIOFS", "HFIOFL"];

/** Registers that only a loss of power changes. */
const KEPT =
  /^(WREG|STATUS|FSR\dL|PROD[LH]|LAT[A-L]|TMR\d[LH]|T[1357]CON|E?CCPR\d+[LH]|ADRES[LH]|SSP\d?BUF|RCON|STKPTR)$/;

const enum RCON {
  IPEN = 0x80,
  CM = 0x20,
  RI = 0x10,
  TO = 0x08,
  PD = 0x04,
  POR = 0x02,
  BOR = 0x01,
}

export const TIME_OUT_BIT: number = RCON.TO;
export const POWER_DOWN_BIT: number = RCON.PD;

/** The RCON bits that each kind of reset sets and clears. */
const CAUSES: Readonly<Record<ResetKind, readonly [number, number]>> = {
  "power-on": [RCON.CM | RCON.RI | RCON.TO | RCON.PD, RCON.POR | RCON.BOR],
  "brown-out": [RCON.CM | RCON.RI | RCON.TO | RCON.PD, RCON.BOR],
  "mclr": [0, 0],
  "watchdog": [0, RCON.TO],
  "instruction": [0, RCON.RI],
  "stack": [0, 0],
};

const STACK_FLAGS = 0xC0;

interface ResetValue {
  readonly address: number;
  readonly value: number;
  readonly kept: boolean;
}

const tables = new WeakMap<Device, readonly ResetValue[]>();

function namedBits(device: Device, register: string, names?: readonly string[]): number {
  return (device.registers.get(register)?.fields ?? [])
    .filter(({ name, width }) => width === 1 && (!names || names.includes(name)))
    .reduce((mask, { shift }) => mask | 1 << shift, 0);
}

function valueOf(device: Device, name: string): number {
  if (name.startsWith("OSCCON")) return namedBits(device, name, OSCILLATOR_READY);
  // The K22 parts watch RB4 to RB7 from the start.
  if (name === "IOCB" && device.registers.has("ANSELA")) return 0xF0;
  const value = VALUES.find(([pattern]) => pattern.test(name))?.[1] ?? 0;
  if (value !== NAMED_BITS) return value;
  // On the smaller parts the top of TRISE controls the parallel slave port.
  return namedBits(device, name) & ~namedBits(device, name, ["IBF", "OBF", "IBOV", "PSPMODE"]);
}

function tableOf(device: Device): readonly ResetValue[] {
  const known = tables.get(device);
  if (known) return known;
  const byAddress = new Map<number, ResetValue>();
  for (const { name, address, size } of device.registers.values()) {
    // A mask register that shares the address register's place is not the one that is read.
    if (size > 1 || name.endsWith("MSK") && !device.registers.has("SSP1CON3")) continue;
    const alias = byAddress.get(address);
    const value = alias?.value || valueOf(device, name);
    byAddress.set(address, { address, value, kept: alias?.kept || KEPT.test(name) });
  }
  const table = [...byAddress.values()];
  tables.set(device, table);
  return table;
}

export function resetRegisters(device: Device, bytes: Uint8Array, kind: ResetKind): void {
  for (const { address, value, kept } of tableOf(device)) {
    if (!kept || kind === "power-on") bytes[address] = value;
  }
  const { address: rcon } = device.registers.get("RCON")!;
  const [set, cleared] = CAUSES[kind];
  bytes[rcon] = (bytes[rcon] | set) & ~cleared & ~RCON.IPEN & namedBits(device, "RCON");
  bytes[device.registers.get("STKPTR")!.address] &= STACK_FLAGS;
}
