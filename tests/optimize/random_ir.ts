/**
 * Random programs in IR text, shaped like the front end's output. They lean on edge values, mixed
 * widths, overlapping accesses and counted loops, and never depend on anything undefined.
 */

import { Random } from "../support/random.ts";

const WIDTHS = [8, 8, 8, 16, 16, 16, 24, 32];
const EDGES = [0, 1, 1, 2, 3, 4, 7, 8, 10, 15, 16, 100, 127, 128, 255, 256, 0x7FFF, 0x8000, 0xFFFF];
const ARITHMETIC = ["add", "add", "sub", "mul", "and", "and", "or", "xor"];
const DIVISIONS = ["udiv", "sdiv", "urem", "srem"];
const SHIFTS = ["shl", "lshr", "ashr"];
const COMPARISONS = ["eq", "ne", "ult", "ule", "ugt", "uge", "slt", "sle", "sgt", "sge"];
const ARRAY_SIZE = 20;

export function randomProgram(seed) {
  return new Generator(seed).program();
}

class Generator extends Random {
  lines = ["external @PORT"];
  functions = [];
  globals = [];
  count = 0;

  constant(width) {
    return `${this.pick(EDGES) * this.pick([1, 1, 1, 1, -1])}:${width}`;
  }

  emit(width, text) {
    const name = `%v${this.count++}`;
    this.lines.push(`${name}:${width} = ${text}`);
    return name;
  }

  labels(count) {
    return Array.from({ length: count }, () => `b${this.count++}`);
  }

  program() {
    const bytes = (size) => Array.from({ length: size }, () => this.pick(["00", "00", "03", "F1"]));
    for (const name of ["array", "other"]) {
      this.lines.push(`variable @${name} size=${ARRAY_SIZE} bytes=${bytes(ARRAY_SIZE).join("")}`);
    }
    for (const depth of [0, 1, 2]) this.lines.push(`variable @i${depth} size=2 bytes=0000`);
    for (let index = 0; index < 4; index++) {
      const width = this.pick(WIDTHS);
      this.globals.push({ address: `@g${index}`, width });
      this.lines.push(`variable @g${index} size=${width / 8} bytes=${bytes(width / 8).join("")}`);
    }
    for (let index = this.below(4); index > 0; index--) {
      this.define(`f${index}`, Array.from({ length: this.below(3) }, () => this.pick(WIDTHS)));
    }
    this.define("main", []);
    return this.lines.join("\n");
  }

  define(name, parameters) {
    const result = this.pick(WIDTHS);
    const widths = [...parameters, ...Array.from({ length: 3 }, () => this.pick(WIDTHS))];
    this.locals = widths.map((width, index) => ({ address: `$s${index}`, width }));
    this.counters = [];
    const list = parameters.map((width, index) => `$s${index}:${width}`).join(", ");
    const goal = this.pick(["size", "size", "size", "speed", "speed", "debug"]);
    this.lines.push(`function @${name}(${list}) result=${result} goal=${goal} {`);
    for (const { address, width } of this.locals) {
      this.lines.push(`slot ${address} size=${width / 8}`);
    }
    for (const depth of [0, 1, 2]) this.lines.push(`slot $i${depth} size=4`);
    this.lines.push("entry:");
    for (const { address, width } of this.locals.slice(parameters.length)) {
      const value = this.below(2) ? this.constant(width) : this.emit(width, "load @PORT volatile");
      this.lines.push(`store ${address}, ${value}`);
    }
    for (let index = name === "main" ? 3 : 1; index > 0; index--) this.statements(3);
    this.lines.push(`return ${this.expression(result, 2)}`, "}");
    this.functions.push({ name, parameters, result });
  }

  statements(depth) {
    for (let index = this.below(3); index >= 0; index--) {
      const kinds = ["assign", "assign", "assign", "output", "output", "setBits"];
      if (depth > 0) kinds.push("ifElse", "ifElse", "loop", "choice");
      this[this.pick(kinds)](depth - 1);
    }
  }

  place() {
    if (this.below(6) === 0) {
      const array = this.below(4)
        ? "@array"
        : this.select(16, () => this.pick(["@array", "@other"]));
      const index = this.emit(16, `and ${this.expression(16, 1)}, 7:16`);
      const scaled = this.emit(16, `mul ${index}, ${this.pick([1, 2])}:16`);
      return { address: this.emit(16, `offset ${array}, ${scaled}`), width: this.pick(WIDTHS) };
    }
    const { address, width } = this.pick(this.below(3) ? this.locals : this.globals);
    if (this.below(8)) return { address, width };
    return { address: `${address}+${this.below(width / 8)}`, width: 8 };
  }

  assign() {
    const { address, width } = this.place();
    this.lines.push(`store ${address}, ${this.expression(width, this.below(3))}`);
  }

  setBits() {
    const field = `shift=${this.below(5)} bits=${1 + this.below(3)}`;
    this.lines.push(`storeBits ${this.place().address}, ${this.expression(8, 1)} ${field}`);
  }

  output() {
    const value = this.expression(this.pick(WIDTHS), this.below(4));
    this.lines.push(`store @PORT, ${value}${this.pick([" volatile", ""])}`);
  }

  ifElse(depth) {
    const [yes, no, end] = this.labels(3);
    this.lines.push(`branch ${this.condition(2)}, ${yes}, ${no}`, `${yes}:`);
    this.statements(depth);
    this.lines.push(`jump ${end}`, `${no}:`);
    if (this.below(2)) this.statements(depth);
    this.lines.push(`jump ${end}`, `${end}:`);
  }

  choice(depth) {
    const [end, ...arms] = this.labels(3 + this.below(7));
    const first = this.pick([0, 0, 1, 120]);
    const cases = arms.map((arm, index) => `${first + index} ${this.below(6) ? arm : end}`);
    const { address, width } = this.pick([...this.locals, ...this.globals]);
    const isTable = this.below(2);
    this.lines.push(`switch ${this.expression(this.pick(WIDTHS), 1)}, ${end}, ${cases.join(", ")}`);
    for (const arm of arms) {
      this.lines.push(`${arm}:`);
      if (isTable) this.lines.push(`store ${address}, ${this.constant(width)}`);
      else this.statements(Math.min(depth, 0));
      this.lines.push(`jump ${this.below(8) ? end : arms[arms.indexOf(arm) + 1] ?? end}`);
    }
    this.lines.push(`${end}:`);
  }

  loop(depth) {
    const [test, body, step, end] = this.labels(4);
    const [address, width] = this.below(3) ? [`$i${depth}`, this.pick(WIDTHS)] : [`@i${depth}`, 16];
    const start = this.pick([0, 0, 0, 1, 5, -3, 120, 250]);
    const by = this.pick([1, 1, 1, -1, -1, 2]);
    const span = this.pick([0, 1, 3, 8, 10, 10, 256]);
    const bound = this.below(3)
      ? `${start + by * span}:${width}`
      : this.emit(width, `and ${this.expression(width, 0)}, 15:${width}`);
    const op = this.pick(by > 0 ? ["ult", "slt", "ule", "sle", "ne"] : ["ugt", "sgt", "sge", "ne"]);
    this.lines.push(`store ${address}, ${start}:${width}`);
    this.lines.push(`jump ${this.below(4) ? test : body}`, `${test}:`);
    const more = this.emit(1, `${op} ${this.emit(width, `load ${address}`)}, ${bound}`);
    this.lines.push(`branch ${more}, ${body}, ${end}`, `${body}:`);
    const outer = this.counters;
    if (this.below(2)) this.counters = [...outer, { address, width }];
    this.statements(depth);
    this.counters = outer;
    this.lines.push(
      this.below(4) ? `jump ${step}` : `branch ${this.condition(1)}, ${end}, ${step}`,
    );
    this.lines.push(`${step}:`);
    const next = this.emit(width, `add ${this.emit(width, `load ${address}`)}, ${by}:${width}`);
    this.lines.push(`store ${address}, ${next}`, `jump ${test}`, `${end}:`);
  }

  condition(depth) {
    if (this.below(8)) return this.comparison(depth);
    const { address, width } = this.pick([...this.locals, ...this.globals]);
    const bound = () => {
      const value = this.emit(width, `load ${address}`);
      return this.emit(1, `${this.pick(COMPARISONS)} ${value}, ${this.constant(width)}`);
    };
    const truths = [bound(), this.below(4) ? bound() : this.comparison(0)];
    return this.emit(1, `${this.pick(["and", "or"])} ${truths.join(", ")}`);
  }

  comparison(depth) {
    const width = this.pick(WIDTHS);
    const left = this.expression(width, depth);
    const right = this.expression(width, this.below(2) - 1);
    if (this.below(12)) return this.emit(1, `${this.pick(COMPARISONS)} ${left}, ${right}`);
    const float = this.emit(32, `itof ${this.convert(left, width, 32)}`);
    const operands = [float, `${this.pick([0, 0x3FC00000, 0xBFC00000, 0x43000000])}:32`];
    if (this.below(2)) operands.reverse();
    return this.emit(1, `${this.pick(["feq", "flt", "fle"])} ${operands.join(", ")}`);
  }

  convert(value, from, to) {
    if (from === to) return value;
    return this.emit(to, `${from > to ? "trunc" : this.pick(["zext", "zext", "sext"])} ${value}`);
  }

  select(width, arm) {
    const [yes, no, yesEnd, noEnd, end] = this.labels(5);
    this.lines.push(`branch ${this.condition(0)}, ${yes}, ${no}`, `${yes}:`);
    const first = arm();
    this.lines.push(`jump ${yesEnd}`, `${yesEnd}:`, `jump ${end}`, `${no}:`);
    const second = arm();
    this.lines.push(`jump ${noEnd}`, `${noEnd}:`, `jump ${end}`, `${end}:`);
    return this.emit(width, `phi ${yesEnd} ${first}, ${noEnd} ${second}`);
  }

  /** A negative depth asks for a constant. */
  expression(width, depth) {
    if (depth < 0 || this.below(12) === 0) return this.constant(width);
    const deeper = (at = width) => this.expression(at, depth - 1);
    const smaller = () => this.expression(width, this.below(depth + 1) - 1);
    switch (depth === 0 ? -1 : this.below(14)) {
      case -1: {
        const place = this.below(2) && this.pick(this.counters) || this.place();
        return this.convert(this.emit(place.width, `load ${place.address}`), place.width, width);
      }
      case 0:
      case 1: {
        const from = this.pick(WIDTHS);
        return this.convert(deeper(from), from, width);
      }
      case 2:
      case 3: {
        const count = this.below(5) ? `${this.pick([1, 2, 4, 7, 8, 8, 9, 16, 24])}:8` : deeper(8);
        return this.emit(width, `${this.pick(SHIFTS)} ${deeper()}, ${count}`);
      }
      case 4: {
        const divisor = this.below(3)
          ? `${this.pick([1, 2, 4, 10, 64, 128, -1, -2])}:${width}`
          : this.emit(width, `or ${smaller()}, 1:${width}`);
        return this.emit(width, `${this.pick(DIVISIONS)} ${deeper()}, ${divisor}`);
      }
      case 5:
        return this.emit(width, `zext ${this.condition(depth - 1)}`);
      case 6:
        return this.select(width, smaller);
      case 7: {
        const callee = this.pick(this.functions);
        if (!callee) return deeper();
        const args = callee.parameters.map((at) => this.expression(at, this.below(2) - 1));
        const result = this.emit(callee.result, `call ${[`@${callee.name}`, ...args].join(", ")}`);
        return this.convert(result, callee.result, width);
      }
      default: {
        const operands = this.below(5) ? [deeper(), smaller()] : [smaller(), deeper()];
        return this.emit(width, `${this.pick(ARITHMETIC)} ${operands.join(", ")}`);
      }
    }
  }
}
