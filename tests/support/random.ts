/** Seeded random choices, so that a failing test fails again. */

export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** 32 random bits, unsigned: a counter put through MurmurHash3's finaliser. */
  next(): number {
    let bits = this.#state = this.#state + 0x9E3779B9 | 0;
    bits = Math.imul(bits ^ bits >>> 16, 0x85EBCA6B);
    bits = Math.imul(bits ^ bits >>> 13, 0xC2B2AE35);
    return (bits ^ bits >>> 16) >>> 0;
  }

  below(limit: number): number {
    return this.next() % limit;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  bytes(length: number): Uint8Array {
    return Uint8Array.from({ length }, () => this.next());
  }
}
