/** Renders a part's stock linker scripts: the generic one, and the four that older releases had. */

import { hex } from "../../base/hex_digits.ts";
import { INDEXED_END } from "../memory_map.ts";
import type { Device, ScriptRegion, Stack } from "./device.ts";

/** One of the older scripts, such as `18f4550i_e.lkr`, which have no conditionals. */
export interface FixedScript {
  /** Leaves memory for a hardware debugger. */
  readonly debugger: boolean;
  readonly extended: boolean;
}

const VECTORS_SIZE = 0x2A;
const DEBUGGER_CODE_SIZE = 0x240;
const DEBUGGER_DATA_SIZE = 12;

/** The text of `18f4550_g.lkr` and its like or, given `fixed`, of one of the older scripts. */
export function renderLinkerScript(device: Device, fixed?: FixedScript): string {
  const lines = fixed === undefined ? genericScript(device) : fixedScript(device, fixed);
  return [`// The memories of the PIC${device.name}.`, "LIBPATH .", ...lines, ""].join("\n");
}

function genericScript(device: Device): string[] {
  const byMode = (lines: (extended: boolean) => string[]): string[] =>
    device.hasExtendedSet ? ifDefined("_EXTENDEDMODE", lines(true), lines(false)) : lines(false);
  const declare = (region: ScriptRegion): string[] => {
    if (region.name === "page") return withDebuggerArea(region, "_DEBUGCODE", "debug");
    if (region.name === device.stack.region) {
      return withDebuggerArea(region, "_DEBUGDATA", "dbgspr");
    }
    if (region.name !== "accessram") return [regionLine(region)];
    return byMode((extended) => inMode(region, extended).map(regionLine));
  };
  const debugStack = [stackLine(device.debugStack)];
  return [
    ...ifDefined("_CRUNTIME", byMode((extended) => fileLines(device, extended))),
    ...device.regions.flatMap(declare),
    ...ifDefined("_CRUNTIME", [
      configurationLine(device),
      ...ifDefined(
        "_DEBUGDATASTART",
        debugStack,
        ifDefined("_DEBUGSTACK", debugStack, [stackLine(device.stack)]),
      ),
    ]),
  ];
}

/** The region, less the top that the macros `<prefix>START` and `<prefix>LEN` may reserve. */
function withDebuggerArea(region: ScriptRegion, prefix: string, name: string): string[] {
  return ifDefined(`${prefix}START`, [
    `#DEFINE ${prefix}BELOW ${prefix}START - 1`,
    `#DEFINE ${prefix}LAST ${prefix}BELOW + ${prefix}LEN`,
    `${region.kind} NAME=${region.name} START=${hex(region.start)} END=${prefix}BELOW`,
    `${region.kind} NAME=${name} START=${prefix}START END=${prefix}LAST PROTECTED`,
  ], [regionLine(region)]);
}

function fixedScript(device: Device, fixed: FixedScript): string[] {
  const withoutTop = (region: ScriptRegion, size: number, name: string): ScriptRegion[] =>
    fixed.debugger
      ? [
        { ...region, end: region.end - size },
        { ...region, name, start: region.end - size, protected: true },
      ]
      : [region];
  const split = (region: ScriptRegion): ScriptRegion[] => {
    if (region.name === device.stack.region) {
      return withoutTop(region, DEBUGGER_DATA_SIZE, "dbgspr");
    }
    if (region.name !== "page") return inMode(region, fixed.extended);
    return [
      { ...region, name: "vectors", end: VECTORS_SIZE, protected: true },
      ...withoutTop({ ...region, start: VECTORS_SIZE }, DEBUGGER_CODE_SIZE, "debug"),
    ];
  };
  return [
    ...fileLines(device, fixed.extended),
    ...device.regions.flatMap(split).map(regionLine),
    configurationLine(device),
    stackLine(fixed.debugger ? device.debugStack : device.stack),
  ];
}

/** The extended set takes the bottom of the access bank for indexed addressing. */
function inMode(region: ScriptRegion, extended: boolean): ScriptRegion[] {
  if (!extended || region.name !== "accessram") return [region];
  const taken: ScriptRegion = { ...region, kind: "DATABANK", name: "gpre", end: INDEXED_END };
  return region.end > INDEXED_END ? [taken, { ...region, start: INDEXED_END }] : [taken];
}

function ifDefined(macro: string, then: string[], otherwise: string[] = []): string[] {
  const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
  const rest = otherwise.length === 0 ? [] : ["#ELSE", ...indent(otherwise)];
  return [`#IFDEF ${macro}`, ...indent(then), ...rest, "#FI"];
}

function fileLines(device: Device, extended: boolean): string[] {
  const mode = extended ? "_e" : "";
  return [`c018i${mode}.o`, `clib${mode}.lib`, `p${device.name.toLowerCase()}${mode}.lib`]
    .map((file) => `FILES ${file}`);
}

function regionLine(region: ScriptRegion): string {
  const line = `${region.kind} NAME=${region.name} START=${hex(region.start)} END=${
    hex(region.end - 1)
  }`;
  return region.protected ? `${line} PROTECTED` : line;
}

function configurationLine(device: Device): string {
  const { address } = device.configuration[0];
  const region = device.regions.find(({ start, end }) => start <= address && address < end)!;
  return `SECTION NAME=CONFIG ROM=${region.name}`;
}

function stackLine({ size, region }: Stack): string {
  return `STACK SIZE=${hex(size)} RAM=${region}`;
}
