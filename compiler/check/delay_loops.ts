/**
 * Finds delay loops: those that do nothing but count, and perhaps run NOP or CLRWDT. Somebody tuned
 * each on hardware, so it is given the cycles that C18's code for it takes.
 */

import type { Checker } from "./checker.ts";
import { cyclesPerTurn } from "./delay_cycles.ts";
import type { Expression, Loop, ObjectEntity, Place, Statement } from "./tree.ts";
import { isArithmetic } from "./types.ts";

export function paceDelayLoop(c: Checker, loop: Loop): void {
  if (c.options.runtime || !loop.test) return;
  const survey = new Survey();
  if (!survey.accepts(loop.test)) return;
  const tested = new Set(survey.read);
  if (loop.step && !survey.acceptsStep(loop.step) || !survey.acceptsBody(loop.body)) return;
  const { counter } = survey;
  if (!counter || !tested.has(variableOf(counter)!) || !isComparison(loop.test)) return;
  loop.pace = c.dialect.iso ? 0 : cyclesPerTurn(c, loop, counter, survey.others);
  const text = c.dialect.iso
    ? "this loop only counts; it is kept, but its speed is not promised"
    : `this loop only counts; it is kept, at about ${loop.pace} cycles a turn as under C18`;
  c.report(3900, loop.location, text, "a timer or <delays.h> gives an exact delay");
}

function isComparison(test: Expression): boolean {
  return test.kind === "not" ? isComparison(test.operand) : test.kind === "compare";
}

/** The variable that a number is, or is a fixed part of. */
function variableOf({ address, type }: Place): ObjectEntity | undefined {
  if (address.kind !== "address" || !isArithmetic(type)) return undefined;
  return address.entity.kind === "object" ? address.entity : undefined;
}

/** A test or a step with more operators than this is doing real work. */
const MAX_DEPTH = 6;

class Survey {
  readonly read = new Set<ObjectEntity>();
  counter?: Place;
  /** What a turn also steps, or assigns to for show. */
  readonly others: Place[] = [];
  /** In a body, a larger step is more likely a division by subtraction than a delay. */
  private isInStep = false;
  /** A `for` clause does the counting, so a step in the body only keeps it from being empty. */
  private isCounted = false;

  /** The third clause of a `for`, whose first step is the counter's. */
  acceptsStep(step: Expression): boolean {
    this.isInStep = true;
    const parts = step.kind === "sequence" ? [...step.effects, step.last] : [step];
    const accepted = parts.every((part) => this.accepts(part));
    this.isInStep = false;
    this.isCounted = this.counter !== undefined;
    return accepted;
  }

  acceptsBody(body: readonly Statement[]): boolean {
    return body.every((statement, index) => {
      switch (statement.kind) {
        case "intrinsic":
          return statement.name === "NOP" || statement.name === "CLRWDT";
        case "loop":
          return statement.pace !== undefined;
        case "goto":
          return statement.label.name === "continue";
        case "evaluate":
          return body[index + 1]?.kind === "loop" && this.acceptsSetting(statement.expression) ||
            this.accepts(statement.expression);
        default:
          return false;
      }
    });
  }

  /** The start of an inner loop's count. */
  private acceptsSetting(node: Expression): boolean {
    if (node.kind === "assign") {
      return variableOf(node.place) !== undefined && this.accepts(node.value);
    }
    return node.kind === "initialize" &&
      node.parts.every((part) => "value" in part && this.accepts(part.value));
  }

  /** Whether an expression does no more than read variables and step one counter by a constant. */
  accepts(node: Expression, depth = 0): boolean {
    if (depth > MAX_DEPTH) return false;
    switch (node.kind) {
      case "constant":
        return true;
      case "load":
        return this.note(node.place);
      case "convert":
      case "not":
        return this.accepts(node.operand, depth + 1);
      case "binary":
      case "compare":
        return this.accepts(node.left, depth + 1) && this.accepts(node.right, depth + 1);
      case "update":
        return this.isStep(node.op, node.operand) && this.step(node.place);
      case "assign": {
        let { value } = node;
        if (value.kind === "convert") value = value.operand;
        const isDummy = value.kind === "constant" && variableOf(node.place) && this.counter &&
          !isSameVariable(this.counter, node.place);
        if (isDummy || value.kind === "load" && isSameVariable(value.place, node.place)) {
          this.others.push(node.place);
          return true;
        }
        if (value.kind !== "binary" || !this.isStep(value.op, value.right)) return false;
        const source = value.left.kind === "convert" ? value.left.operand : value.left;
        return source.kind === "load" && variableOf(source.place) === variableOf(node.place) &&
          this.step(node.place);
      }
      default:
        return false;
    }
  }

  private step(place: Place): boolean {
    if (this.counter) this.others.push(place);
    const isAllowed = !this.counter || this.isInStep || this.isCounted;
    this.counter ??= place;
    return isAllowed && this.note(place);
  }

  private isStep(op: string, amount: Expression): boolean {
    return /^f?(add|sub)$/.test(op) && amount.kind === "constant" &&
      (this.isInStep || Math.abs(amount.value) === 1);
  }

  private note(place: Place): boolean {
    const variable = variableOf(place);
    if (variable) this.read.add(variable);
    return variable !== undefined;
  }
}

function isSameVariable({ address: a }: Place, { address: b }: Place): boolean {
  return a.kind === "address" && b.kind === "address" && a.entity === b.entity &&
    a.offset === b.offset;
}
