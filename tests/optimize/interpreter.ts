/**
 * Runs IR directly, to compare a program before and after optimisation. What can be observed is
 * the trace: volatile accesses to anything undefined, intrinsics, paces and calls that leave the
 * module.
 */

import { evaluate, isPure } from "../../compiler/ir/evaluate.ts";
import { bytesOf, maskOf } from "../../compiler/ir/values.ts";

const FIRST_ADDRESS = 0x100;
const EXTERNAL_BASE = 0xF000;
/** What RAM holds before it is written, and what an undefined value is. */
const JUNK = 0xA5A5A5A5;

export class OutOfSteps extends Error {}

export class Interpreter {
  trace = [];
  #memory = { ram: new Uint8Array(0x10000).fill(JUNK), rom: new Uint8Array(0x10000) };
  #addresses = new Map();
  #names = new Map();
  #top = FIRST_ADDRESS;
  #module;
  #steps;

  constructor(module, steps = 1e6) {
    this.#module = module;
    this.#steps = steps;
    const place = (name, address) => {
      this.#addresses.set(name, address);
      this.#names.set(address, name);
    };
    [...module.externals.keys()].forEach((name, index) => place(name, EXTERNAL_BASE + index * 8));
    for (const name of module.functions.keys()) place(name, this.#allocate(2));
    for (const { name, size } of module.variables.values()) place(name, this.#allocate(size));
    for (const { name, space, initial } of module.variables.values()) {
      if (!initial) continue;
      const start = this.#addresses.get(name);
      this.#memory[space].set(initial.bytes, start);
      for (const { offset, value } of initial.addresses) {
        this.#write(space, start + offset, bytesOf(value.width), this.#valueOf(value));
      }
    }
  }

  /** Returns the function's result. */
  call(name, args = []) {
    const func = this.#module.functions.get(name);
    if (!func) {
      this.trace.push(`${name}(${args})`);
      return this.trace.length;
    }
    const top = this.#top;
    const frame = new Map(func.slots.map((slot) => [slot, this.#allocate(slot.size)]));
    func.parameters.forEach((parameter, index) => {
      const { slot, passing: { mode, size } } = parameter;
      if (!slot) frame.set(parameter, args[index]);
      else if (mode === "bytes") this.#copy("ram", frame.get(slot), "ram", args[index], size);
      else this.#write("ram", frame.get(slot), size, args[index]);
    });
    const result = this.#runBlocks(func, frame);
    this.#top = top;
    return result;
  }

  #runBlocks(func, frame) {
    for (let block = func.blocks[0], previous;;) {
      if (--this.#steps < 0) throw new OutOfSteps();
      const phis = block.instructions.filter(({ op }) => op === "phi");
      phis.map(({ args, from }) => this.#valueOf(args[from.indexOf(previous)], frame))
        .forEach((value, index) => frame.set(phis[index], value));
      for (const instruction of block.instructions.slice(phis.length)) {
        const args = instruction.args.map((arg) => this.#valueOf(arg, frame));
        const result = this.#execute(instruction, args) ?? JUNK;
        frame.set(instruction, (result & maskOf(instruction.width)) >>> 0);
      }
      const { op, args, targets, cases } = block.terminator;
      const value = args[0] && this.#valueOf(args[0], frame);
      if (op === "return") return value;
      if (op === "unreachable") throw new Error(`${func.name} ran into unreachable`);
      previous = block;
      block = targets[op === "branch" ? 1 - value : op === "switch" ? cases.indexOf(value) + 1 : 0];
    }
  }

  #execute(instruction, [first, ...rest]) {
    const { op, width, args, space, size } = instruction;
    if (isPure(instruction)) return evaluate(op, width, args[0].width, first, rest[0]);
    switch (op) {
      case "load":
        return this.#read(space, first, bytesOf(width));
      case "store":
        return this.#write(space, first, bytesOf(args[1].width), rest[0]);
      case "storeBits": {
        const mask = (1 << instruction.bits) - 1 << instruction.shift;
        const byte = this.#read(space, first, 1) & ~mask | rest[0] << instruction.shift & mask;
        return this.#write(space, first, 1, byte);
      }
      case "copy":
        return this.#copy(space, first, instruction.sourceSpace, rest[0], size);
      case "fill":
        return void this.#memory.ram.fill(rest[0], first, first + size);
      case "call":
        return this.call(this.#names.get(first), rest);
      default:
        return void this.trace.push(`${instruction.name ?? op} ${first ?? ""}`);
    }
  }

  #valueOf(value, frame) {
    switch (value.kind) {
      case "constant":
        return value.value;
      case "undefined":
        return (JUNK & maskOf(value.width)) >>> 0;
      case "symbol":
        return this.#addresses.get(value.name) + value.offset & maskOf(value.width);
      case "slot":
        return frame.get(value.slot) + value.offset & 0xFFFF;
      default:
        return frame.get(value);
    }
  }

  #allocate(size) {
    this.#top += size + 1;
    return this.#top - size;
  }

  /** Each read of something undefined gives a new value, as a register might. */
  #read(space, address, size) {
    if (address >= EXTERNAL_BASE) {
      this.trace.push(`read ${this.#names.get(address)}/${size}`);
      return Math.imul(this.trace.length, 0x9E3779B1) >>> this.trace.length % 29;
    }
    return this.#memory[space].subarray(address, address + size)
      .reduceRight((high, byte) => high * 256 + byte, 0);
  }

  #write(space, address, size, value) {
    if (address >= EXTERNAL_BASE) this.trace.push(`${this.#names.get(address)}/${size} = ${value}`);
    for (let index = 0; index < size; index++) {
      this.#memory[space][address + index] = value >>> 8 * index;
    }
  }

  #copy(space, to, sourceSpace, from, size) {
    for (let index = 0; index < size; index++) {
      this.#memory[space][to + index] = this.#memory[sourceSpace][from + index];
    }
  }
}

/** The trace of running `main`, with its result last; undefined if it takes too long. */
export function observe(module, steps) {
  const interpreter = new Interpreter(module, steps);
  try {
    const result = interpreter.call("main");
    return [...interpreter.trace, `result ${result}`];
  } catch (error) {
    if (error instanceof OutOfSteps) return undefined;
    throw error;
  }
}
