/** Seeded statements of portable C, varied enough that little of them is folded or shared. */

import { Dice } from "../tools/fuzz/dice.ts";

/** Every generated source starts with these, and one file defines them. */
export const DECLARATIONS = `typedef unsigned char u8;
typedef unsigned int u16;
extern volatile u8 input, output;
extern u8 buffer[64];
extern struct Channel { u8 state, count; u16 level; } channels[8];
`;

export const DEFINITIONS = `volatile u8 input, output;
u8 buffer[64];
struct Channel channels[8];
`;

export class Statements extends Dice {
  /** The variables that statements read and write. */
  names: readonly string[] = ["a", "b", "c"];

  name(): string {
    return this.pick(this.names);
  }

  byte(): number {
    return this.between(1, 250);
  }

  operand(): string {
    return this.weighted([
      [8, this.name()],
      [2, `buffer[${this.below(64)}]`],
      [1, `buffer[${this.name()} & 63]`],
      [1, `channels[${this.below(8)}].level`],
      [1, "input"],
    ]);
  }

  expression(): string {
    return this.weighted([
      [3, this.operand()],
      [3, `${this.operand()} ${this.pick(["+", "-", "^"])} ${this.operand()}`],
      [3, `${this.operand()} ${this.pick(["+", "&", "|"])} ${this.byte()}`],
      [1, `${this.name()} >> ${this.between(1, 3)}`],
    ]);
  }

  condition(): string {
    return this.weighted([
      [2, `${this.operand()} ${this.pick(["==", "!=", "<", ">="])} ${this.byte()}`],
      [1, `${this.name()} < ${this.operand()}`],
      [1, `input & ${1 << this.below(8)}`],
    ]);
  }

  assignment(): string {
    return this.weighted([
      [5, `${this.name()} ${this.pick(["+=", "-=", "^="])} ${this.expression()};`],
      [2, `buffer[${this.below(64)}] = ${this.expression()};`],
      [1, `channels[${this.below(8)}].${this.pick(["state", "level"])} = ${this.name()};`],
      [2, `output = ${this.expression()};`],
    ]);
  }

  branch(): string {
    const otherwise = this.chance(40) ? ` else {\n${this.assignment()}\n}` : "";
    return `if (${this.condition()}) {\n${this.assignment()}\n}${otherwise}`;
  }

  /** Counts with `i`. */
  loop(): string {
    const step = `${this.name()} += buffer[i];`;
    return `for (i = 0; i < ${this.between(5, 60)}; i++) {\n${step}\n${this.assignment()}\n}`;
  }

  selection(cases: number): string {
    const arms = lines(cases, (index) => `case ${index}:\n${this.assignment()}\nbreak;`);
    return `switch (${this.name()}) {\n${arms}\n}`;
  }

  any(): string {
    return this.weighted<() => string>([
      [10, () => this.assignment()],
      [5, () => this.branch()],
      [2, () => this.loop()],
      [1, () => this.selection(this.between(3, 6))],
    ])();
  }
}

export function lines(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join("\n");
}
