/** Checks the rules of ir.ts, so that a faulty pass is caught where it ran. */

import { InternalError } from "../../base/diagnostics.ts";
import { phisOf, predecessorsOf } from "./cfg.ts";
import { Dominators } from "./dominators.ts";
import { isCompareOp, isPure } from "./evaluate.ts";
import type { Block, Func, Instruction, Module, Pure, Terminator, Value } from "./ir.ts";
import { definitionOf, definitionsOf } from "./link.ts";
import { symbolsNamedBy } from "./references.ts";
import { bytesOf, maskOf } from "./values.ts";

const VALUE_WIDTHS: readonly number[] = [1, 8, 16, 24, 32];

/** Throws an `InternalError` that names the first broken rule. */
export function verifyModule(module: Module): void {
  for (const [key, { name }] of [...module.functions, ...module.variables]) {
    if (key !== name) throw new InternalError(`'${name}' is filed as '${key}'`);
  }
  for (const definition of definitionsOf(module)) {
    for (const name of symbolsNamedBy(definition)) {
      if (definitionOf(module, name) || module.externals.has(name)) continue;
      throw new InternalError(`'${definition.name}' names unknown '${name}'`, definition.location);
    }
  }
  for (const { name, size, initial, location } of module.variables.values()) {
    const fits = !initial || initial.bytes.length === size &&
        initial.addresses.every(({ offset, value }) => offset + bytesOf(value.width) <= size);
    if (!fits) throw new InternalError(`the initial value of '${name}' has a wrong size`, location);
  }
  for (const func of module.functions.values()) verifyFunction(func);
}

export function verifyFunction(func: Func): void {
  const require = (holds: boolean, fault: string, at?: Instruction | Terminator): void => {
    if (holds) return;
    const text = `bad IR in '${func.name}': ${at ? `${at.op} ` : ""}${fault}`;
    throw new InternalError(text, at?.location ?? func.location);
  };

  const blocks = new Set(func.blocks);
  require(blocks.size > 0 && blocks.size === func.blocks.length, "no blocks, or one listed twice");
  const places = new Map<Value, { block: Block; index: number }>();
  for (const block of func.blocks) {
    const { targets } = block.terminator;
    require(targets.every((target) => blocks.has(target)), "has a lost target", block.terminator);
    require(!targets.includes(func.blocks[0]), "goes to the entry", block.terminator);
    block.instructions.forEach((instruction, index) => {
      require(!places.has(instruction), "is listed twice", instruction);
      places.set(instruction, { block, index });
    });
  }

  const slots = new Set(func.slots);
  require(func.parameters.every(({ slot }) => !slot || slots.has(slot)), "a lost parameter slot");
  const dominators = new Dominators(func);
  const isAvailable = (value: Value, block: Block, index: number): boolean => {
    if (!VALUE_WIDTHS.includes(value.width)) return false;
    if (value.kind === "constant") return (value.value & maskOf(value.width)) >>> 0 === value.value;
    if (value.kind === "slot") return slots.has(value.slot);
    if (value.kind === "parameter") return !value.slot && func.parameters.includes(value);
    if (value.kind !== "instruction") return true;
    const place = places.get(value);
    if (!place) return false;
    if (!dominators.isReachable(block)) return true;
    if (place.block === block) return place.index < index;
    return dominators.isReachable(place.block) && dominators.dominates(place.block, block);
  };

  for (const [block, predecessors] of predecessorsOf(func)) {
    const phiCount = phisOf(block).length;
    [...block.instructions, block.terminator].forEach((user, index) => {
      if (user.op === "phi") {
        const from = new Set(user.from);
        require(index < phiCount, "follows another instruction", user);
        require(
          user.from.length === predecessors.length && predecessors.every((each) => from.has(each)),
          "does not match the predecessors",
          user,
        );
      }
      const wellFormed = "kind" in user ? hasRightShape(user, func) : endsRightly(user, func);
      require(wellFormed, "has operands of a wrong number or width", user);
      user.args.forEach((arg, position) => {
        const available = user.op === "phi"
          ? isAvailable(arg, user.from[position], Infinity)
          : isAvailable(arg, block, index);
        require(available, `has an operand ${position} that is not available`, user);
      });
    });
  }
}

function hasWidths({ args }: Instruction | Terminator, ...widths: number[]): boolean {
  return args.length === widths.length && args.every((arg, index) => arg.width === widths[index]);
}

function isAddress(value: Value | undefined, space: string): boolean {
  return value?.width === 16 || value?.width === 24 && space === "rom";
}

function hasRightShape(instruction: Instruction, func: Func): boolean {
  if (isPure(instruction)) return hasPureShape(instruction);
  const { args, width } = instruction;
  switch (instruction.op) {
    case "phi":
      return args.length === instruction.from.length && args.every((arg) => arg.width === width);
    case "load":
      return args.length === 1 && isAddress(args[0], instruction.space) && width >= 8;
    case "store":
      return args.length === 2 && isAddress(args[0], instruction.space) && args[1].width >= 8;
    case "storeBits":
      return hasWidths(instruction, 16, 8) && instruction.shift + instruction.bits <= 8;
    case "copy":
      return args.length === 2 && isAddress(args[0], instruction.space) &&
        isAddress(args[1], instruction.sourceSpace);
    case "fill":
      return hasWidths(instruction, 16, 8);
    case "call":
      return isAddress(args[0], "rom") && args.length === instruction.passing.length + 1;
    case "intrinsic":
      return instruction.name === "exit" ? hasWidths(instruction, 8) : args.length === 0;
    case "pace":
      return args.length === 0;
    case "asm":
      return args.length === 0 && func.assembly !== undefined;
  }
}

function hasPureShape(instruction: Pure): boolean {
  const { op, args, width } = instruction;
  const from = args[0]?.width;
  if (isCompareOp(op)) return width === 1 && hasWidths(instruction, from, from);
  switch (op) {
    case "shl":
    case "lshr":
    case "ashr":
      return hasWidths(instruction, width, 8);
    case "zext":
    case "sext":
      return args.length === 1 && from < width;
    case "trunc":
      return args.length === 1 && from > width;
    case "itof":
    case "utof":
    case "ftoi":
      return width === 32 && hasWidths(instruction, 32);
    case "feq":
    case "flt":
    case "fle":
      return width === 1 && hasWidths(instruction, 32, 32);
    default:
      return hasWidths(instruction, width, width);
  }
}

function endsRightly(terminator: Terminator, func: Func): boolean {
  const { args, targets, cases = [] } = terminator;
  switch (terminator.op) {
    case "jump":
      return args.length === 0 && targets.length === 1;
    case "branch":
      return hasWidths(terminator, 1) && targets.length === 2;
    case "switch":
      return args.length === 1 && targets.length === cases.length + 1 &&
        new Set(cases).size === cases.length &&
        cases.every((value) => value >= 0 && value <= maskOf(args[0].width));
    case "asmJump":
      return args.length === 0 && targets.length > 0;
    case "return":
      return targets.length === 0 && (args.length === 0 || hasWidths(terminator, func.resultWidth));
    case "unreachable":
      return args.length === 0 && targets.length === 0;
  }
}
