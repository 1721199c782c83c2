/** Inline assembly: resolving its operands, and splitting it at labels. */

import type { Location } from "../../base/source.ts";
import { CORE_REGISTERS } from "../../target/core_registers.ts";
import type { OperandKind, OperandSpec } from "../../target/instructions.ts";
import { REGISTER_BANK } from "../../target/memory_map.ts";
import type { Intrinsic } from "../ir/ir.ts";
import type * as Syntax from "../parse/syntax.ts";
import { type Checker, isInvalid, newObject } from "./checker.ts";
import { declareImplicitly } from "./declarations.ts";
import { checkExpression } from "./expressions.ts";
import { giveFixedAddress } from "./objects.ts";
import { checkLabel, findLabel } from "./statements.ts";
import type { AssemblyLine, AssemblyOperand, Entity, ObjectEntity, Statement } from "./tree.ts";
import { integerType, NEAR, qualified, UNSIGNED_CHAR, VOLATILE } from "./types.ts";

const INTRINSICS: ReadonlySet<string> = new Set(["NOP", "CLRWDT", "SLEEP", "RESET"]);
/** Operands that the linker cannot fill in. */
const NUMERIC_KINDS: ReadonlySet<OperandKind> = new Set([
  "destination",
  "access",
  "bit",
  "fast",
  "fsr",
]);
// deno-fmt-ignore
const REGISTER_GROUP_SIZES: ReadonlyMap<string, number> = new Map([
  ["PROD", 2], ["FSR0", 2], ["FSR1", 2], ["FSR2", 2], ["TBLPTR", 3], ["TOS", 3], ["PC", 3],
]);

const MATH_DATA_BYTE =
  /^(?:(?:__)?(?:AARGB[0-7]|(?:BARG|REM|TEMP)B[0-3]|[AB]EXP|FPFLAGS)|__RETVAL[0-3])$/;

export function checkAssembly(
  c: Checker,
  { items, location }: Syntax.Assembly,
  out: Statement[],
): void {
  if (items.every(isIntrinsic)) {
    for (const { spec, location } of items) {
      out.push({ kind: "intrinsic", location, name: spec.mnemonic as Intrinsic["name"] });
    }
    return;
  }
  c.function!.body.assembly = c.options.runtime && !c.verbatim ? "managed" : "verbatim";
  let lines: AssemblyLine[] | undefined;
  for (const item of items) {
    if (item.kind === "label") {
      checkLabel(c, item, out);
      lines = undefined;
      continue;
    }
    if (!lines) out.push({ kind: "assembly", location, lines: lines = [] });
    lines.push(checkInstruction(c, item));
  }
}

function isIntrinsic(item: Syntax.Assembly["items"][0]): item is Syntax.AssemblyInstruction {
  return item.kind === "instruction" && INTRINSICS.has(item.spec.mnemonic) &&
    item.operands.length === 0;
}

function checkInstruction(c: Checker, syntax: Syntax.AssemblyInstruction): AssemblyLine {
  const { spec: { mnemonic, operands: wanted, extended }, location } = syntax;
  if (extended && !c.options.extended) {
    c.report(1252, location, `${mnemonic} is an extended instruction`, "compile with --extended");
  }
  if (syntax.operands.length !== wanted.length) {
    const text = `${mnemonic} takes ${wanted.length} operand${wanted.length === 1 ? "" : "s"}, ` +
      `not ${syntax.operands.length}`;
    const form = `${mnemonic} ${wanted.map(({ kind }) => kind).join(", ")}`.trim();
    c.report(1251, location, text, `inline assembly has no defaults: write '${form}'`);
    return { mnemonic, operands: [], location };
  }
  const operands = wanted.map((spec, index) => checkOperand(c, spec, syntax.operands[index]));
  return { mnemonic, operands, location };
}

function checkOperand(c: Checker, spec: OperandSpec, syntax: Syntax.Expression): AssemblyOperand {
  const { kind, bits } = spec;
  const isTarget = kind === "relative" || kind === "absolute";
  const operand = c.dialect.promoting(() => sum(c, syntax, isTarget));
  if (typeof operand !== "number") {
    if (NUMERIC_KINDS.has(kind)) c.report(1250, syntax.location, `the ${kind} must be a number`);
  } else if (NUMERIC_KINDS.has(kind) && operand >>> bits !== 0) {
    c.report(2905, syntax.location, `the ${kind} cannot be ${operand}; its low bits are kept`);
  }
  return operand;
}

/** Unlike in C, a number added to a symbol counts bytes. */
function sum(c: Checker, whole: Syntax.Expression, isTarget: boolean): AssemblyOperand {
  const terms: { sign: number; syntax: Syntax.Expression }[] = [];
  let first = whole;
  for (; first.kind === "binary" && /^[+-]$/.test(first.operator); first = first.left) {
    terms.push({ sign: first.operator === "+" ? 1 : -1, syntax: first.right });
  }
  return terms.reduceRight((total: AssemblyOperand, { sign, syntax }): AssemblyOperand => {
    const next = sum(c, syntax, false);
    if (typeof next === "number") return plus(total, sign * next);
    if (typeof total === "number" && sign > 0) return plus(next, total);
    return notConstant(c, syntax.location);
  }, term(c, first, isTarget));
}

function plus(operand: AssemblyOperand, bytes: number): AssemblyOperand {
  return typeof operand === "number"
    ? operand + bytes
    : { ...operand, offset: operand.offset + bytes };
}

function notConstant(c: Checker, location: Location): number {
  c.report(1253, location, "an operand must be a constant, or a symbol plus a constant");
  return 0;
}

function term(c: Checker, syntax: Syntax.Expression, isTarget: boolean): AssemblyOperand {
  if (syntax.kind === "name") {
    const { text: name, location } = syntax;
    const label = c.function!.labels.get(name);
    const isDeclared = c.lookUp(name) !== undefined;
    if (label && (isTarget || !isDeclared)) return { label, offset: 0 };
    const entity = isDeclared
      ? undefined
      : predeclared(c, name, location) ?? (isTarget ? laterFunction(c, name, location) : undefined);
    if (entity) return { entity, offset: 0 };
  }
  const value = checkExpression(c, syntax);
  let node = value.kind === "place" ? value.address : value;
  while (node.kind === "convert") node = node.operand;
  if (node.kind === "constant" && node.type.kind !== "float") return node.value;
  if (node.kind !== "address") return isInvalid(value) ? 0 : notConstant(c, syntax.location);
  const { entity, offset } = node;
  if (entity.kind === "object" && hasFixedAddressInC18(c, entity)) giveFixedAddress(c, entity);
  return { entity, offset };
}

function hasFixedAddressInC18(c: Checker, object: ObjectEntity): boolean {
  const { assembly, parameters } = c.function!.body;
  if (assembly === "managed" || object.storage === "static") return false;
  return object.storage === "overlay" ||
    parameters.some((parameter) =>
      parameter.object === object && parameter.passing.mode === "static"
    );
}

export function isCoreRegister(name: string): boolean {
  return Object.hasOwn(CORE_REGISTERS, name) || REGISTER_GROUP_SIZES.has(name);
}

/** A register, a byte of `MATH_DATA` or `_stack`: assembly and pragmas name them undeclared. */
export function predeclared(c: Checker, name: string, location: Location): Entity | undefined {
  const { device } = c.options;
  const register = device?.registers.get(name);
  const isCore = isCoreRegister(name);
  const isMathData = MATH_DATA_BYTE.test(name);
  if (!register && !isCore && !isMathData && name !== "_stack") return undefined;
  const near = isCore || isMathData && !c.options.extended ||
    register && register.address >= REGISTER_BANK + device!.accessSplit;
  const size = register?.size ?? REGISTER_GROUP_SIZES.get(name);
  const type = qualified(
    size ? integerType(size, false) : UNSIGNED_CHAR,
    VOLATILE | (near ? NEAR : 0),
  );
  return c.globals.get(name) ??
    { ...newObject(name, type, location, "static"), linkage: "external" };
}

/** A jump may name a function that the file has yet to declare. */
function laterFunction(c: Checker, name: string, location: Location): Entity {
  const entity = declareImplicitly(c, name, location);
  const state = c.function;
  c.deferred.push(() => {
    if (entity.kind !== "function" || !entity.implicit) return;
    c.function = state;
    findLabel(c, name, location);
    c.function = undefined;
  });
  return entity;
}
