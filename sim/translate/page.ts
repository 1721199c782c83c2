/**
 * Lays out a page's instructions as one function: a loop around a switch with a case for each
 * block. W, STATUS and the count of cycles left are variables while it runs.
 */

import { CORE_REGISTERS } from "../../target/core_registers.ts";
import type { Cpu } from "../core/cpu.ts";
import { type Exits, translateInstruction } from "./instruction.ts";

const { WREG, STATUS } = CORE_REGISTERS;

export const PAGE_SHIFT = 9;
export const PAGE_WORDS = 1 << PAGE_SHIFT - 1;

/** No instruction starts later than this after the start of its block. */
export const MAX_BLOCK_CYCLES = 24;

export interface TranslatedPage {
  /** The body of a function of `cpu` and `blocks` that returns the page's code. */
  readonly source: string;
  /** The address of each block; their numbers start at 1. */
  readonly starts: readonly number[];
}

export function translatePage(cpu: Cpu, page: number): TranslatedPage {
  // Words that have never been executed may be data, or hold a breakpoint.
  const addresses = Array.from({ length: PAGE_WORDS }, (_, word) => 2 * (page * PAGE_WORDS + word))
    .filter((address) => cpu.flash.decoded[address >> 1]);
  const starts = findBlocks(cpu, addresses);
  const numbers = new Map(starts.map((address, index) => [address, index + 1]));

  const exits: Exits = {
    decline: (address) => `{ pc = ${address}; break run; }`,
    jump: (target) =>
      numbers.has(target)
        ? `{ block = ${numbers.get(target)}; continue; }`
        : `{ pc = ${target}; jumped = true; break run; }`,
    jumpToPc: `if (pc >> ${PAGE_SHIFT} === ${page} && (block = blocks[pc >> 1])) continue;
      jumped = true; break run;`,
  };
  const body = addresses.map((address, index) => {
    const translation = translateInstruction(cpu, address, exits);
    if (!translation) return exits.decline(address);
    const { code, next } = translation;
    const label = numbers.has(address)
      ? `case ${numbers.get(address)}: if (left < ${MAX_BLOCK_CYCLES}) ${exits.decline(address)}\n`
      : "";
    const fallsThrough = next === undefined || next === addresses[index + 1];
    return label + code + (fallsThrough ? "" : exits.jump(next));
  });

  // The first case only gives a home to declined instructions that come before any block.
  const source = `"use strict";
    const { memory, clock, stack } = cpu, { bytes, traits } = memory, flash = cpu.flash.bytes;
    return (block) => {
      let w = bytes[${WREG}], status = bytes[${STATUS}], left = clock.left | 0;
      let pc = 0, jumped = false, value = 0, result = 0, flags = 0, a = 0, b = 0;
      run: for (;;) switch (block) { case 0:\n${body.join("\n")}\n}
      bytes[${WREG}] = w; bytes[${STATUS}] = status; clock.left = left; cpu.pc = pc;
      return jumped;
    };`;
  return { source, starts };
}

/** A block starts wherever control may arrive other than from the instruction before. */
function findBlocks(cpu: Cpu, addresses: readonly number[]): number[] {
  const starts = new Set<number>();
  const translatable = new Set<number>();
  const noting: Exits = {
    decline: () => "",
    jump(target: number): string {
      starts.add(target);
      return "";
    },
    jumpToPc: "",
  };
  let expected: number | undefined;
  let cycles = 0;
  addresses.forEach((address, index) => {
    const translation = translateInstruction(cpu, address, noting);
    if (translation) translatable.add(address);
    if (address !== expected || cycles >= MAX_BLOCK_CYCLES - 2) {
      starts.add(address);
      cycles = 0;
    }
    cycles += 2;
    expected = translation?.next;
    if (expected !== undefined && expected !== addresses[index + 1]) starts.add(expected);
  });
  return addresses.filter((address) => starts.has(address) && translatable.has(address));
}
