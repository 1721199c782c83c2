/** The I/O ports. Each PORT register is kept current, so the program reads it at full speed. */

import type { Board, Register } from "./board.ts";
import { pinOf, PORT_LETTERS } from "./pinout.ts";

export type Level = 0 | 1;

export class Port {
  /** The level on each pin. */
  levels = 0;
  /** Pins that the outside world holds, and at which levels. */
  private driven = 0;
  private drivenLevels = 0;
  /** Outputs that a peripheral has taken from the latch, and their levels. */
  private taken = 0;
  private takenLevels = 0;
  /** Pins whose digital input is switched off. */
  analog = 0;
  pullUps: () => number = () => 0;
  readonly pins: number;
  readonly listeners: (() => void)[] = [];
  /** Each hears of the program reading or writing PORT itself. */
  readonly accessListeners: (() => void)[] = [];
  private readonly latch: Register | undefined;
  private readonly directions: Register | undefined;
  private readonly inputOnly: number;

  constructor(
    private readonly board: Board,
    readonly letter: string,
    private readonly port: Register,
  ) {
    this.latch = board.register(`LAT${letter}`)?.onWrite(() => this.update());
    this.directions = board.register(`TRIS${letter}`)?.onWrite(() => this.update());
    this.pins = numberedMask(port, "R" + letter) || 0xFF;
    this.inputOnly = this.directions
      ? ~(numberedMask(this.directions, "TRIS" + letter) || 0xFF)
      : 0xFF;
    port.readOnly(this.pins).onWrite((value) => {
      if (this.latch) {
        if (this.latch.value !== value) board.clock.activity++;
        this.latch.value = value;
      }
      this.update();
      for (const listener of this.accessListeners) listener();
    }).onRead(() => this.read());
  }

  get inputs(): number {
    return ((this.directions?.value ?? 0) | this.inputOnly) & this.pins;
  }

  /** Inputs that nothing holds at a level. They read as 0. */
  get floating(): number {
    return this.inputs & ~this.driven & ~this.pullUps();
  }

  /** The levels as the digital inputs see them. */
  get sensed(): number {
    return this.port.value & this.pins;
  }

  drive(mask: number, level: Level | undefined): void {
    this.driven = level === undefined ? this.driven & ~mask : this.driven | mask;
    this.drivenLevels = level ? this.drivenLevels | mask : this.drivenLevels & ~mask;
    this.update();
  }

  take(mask: number, level: Level | undefined): void {
    this.taken = level === undefined ? this.taken & ~mask : this.taken | mask;
    this.takenLevels = level ? this.takenLevels | mask : this.takenLevels & ~mask;
    this.update();
  }

  update(): void {
    const { inputs } = this;
    const outside = this.drivenLevels | this.pullUps() & ~this.driven;
    const inside = this.takenLevels | (this.latch?.value ?? 0) & ~this.taken;
    this.levels = (outside & inputs | inside & ~inputs) & this.pins;
    this.port.value = this.port.value & ~this.pins | this.levels & ~(this.analog & inputs);
    for (const listener of this.listeners) listener();
  }

  private read(): void {
    // A loop that polls a PWM output is not idle.
    if (this.taken) this.board.clock.activity++;
    const hidden = this.drivenLevels & this.analog & this.inputs;
    if (hidden) {
      const pin = `R${this.letter}${31 - Math.clz32(hidden)}`;
      this.board.system.warn(
        "misuse",
        `${pin} is high but reads 0, as it is in analogue mode`,
        pin,
      );
    }
    for (const listener of this.accessListeners) listener();
  }
}

/** The bits of a register that are named `prefix` and their own number. */
function numberedMask({ facts }: Register, prefix: string): number {
  let mask = 0;
  for (const { name, shift } of facts.fields) {
    if (name.length === prefix.length + 1 && name.startsWith(prefix)) mask |= 1 << shift;
  }
  return mask;
}

export class Pin {
  readonly mask: number;

  constructor(readonly port: Port, bit: number) {
    this.mask = 1 << bit;
  }

  get name(): string {
    return `R${this.port.letter}${Math.log2(this.mask)}`;
  }

  get level(): Level {
    return this.port.levels & this.mask ? 1 : 0;
  }

  /** Hears of each edge that the digital input sees. */
  onEdge(listener: (rising: boolean) => void): void {
    let last = this.port.sensed & this.mask;
    this.port.listeners.push(() => {
      const sensed = this.port.sensed & this.mask;
      if (sensed === last) return;
      last = sensed;
      listener(sensed !== 0);
    });
  }
}

/** PPS's numbers for the functions that the simulator routes: input registers and output codes. */
// deno-fmt-ignore
const PPS_INPUTS: Readonly<Record<string, string>> = {
  INT1: "RPINR1", INT2: "RPINR2", INT3: "RPINR3", T0CKI: "RPINR4", T3CKI: "RPINR6",
  CCP1: "RPINR7", CCP2: "RPINR8", CCP3: "RPINR9", T5CKI: "RPINR15",
};
const PPS_OUTPUTS: Readonly<Record<string, number>> = { CCP1: 14, CCP2: 18, CCP3: 22 };
const PPS_PINS = 25;

export class Ports {
  readonly byLetter = new Map<string, Port>();

  constructor(private readonly board: Board) {
    for (const letter of PORT_LETTERS) {
      const register = board.register(`PORT${letter}`);
      if (register) this.byLetter.set(letter, new Port(board, letter, register));
    }
    this.wirePullUps();
    board.resets.push(() => this.update());
  }

  update(): void {
    for (const port of this.byLetter.values()) port.update();
  }

  all(): Pin[] {
    return [...this.byLetter.values()].flatMap((port) =>
      [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => port.pins >> bit & 1).map((bit) =>
        new Pin(port, bit)
      )
    );
  }

  /** A pin by its own name, such as `RB0`, or by the names of a function that it carries. */
  find(...names: string[]): Pin | undefined {
    const name = /^R[A-L][0-7]$/.test(names[0]) ? names[0] : pinOf(this.board.device, ...names);
    const port = name && this.byLetter.get(name[1]);
    return port && port.pins >> +name[2] & 1 ? new Pin(port, +name[2]) : undefined;
  }

  /** Hears of edges on a function's input, wherever peripheral pin select routes it. */
  onInput(names: readonly string[], listener: (rising: boolean) => void): void {
    const selector = this.board.register(PPS_INPUTS[names[0]] ?? "");
    if (!selector) return this.find(...names)?.onEdge(listener);
    const wired = new Set<number>();
    selector.onWrite((number) => {
      if (wired.has(number)) return;
      wired.add(number);
      this.find(`RP${number}`)?.onEdge((rising) => selector.value === number && listener(rising));
    });
  }

  /** A function that sets the level of a peripheral's output, or with no level gives it back. */
  output(names: readonly string[]): (level: Level | undefined) => void {
    const code = PPS_OUTPUTS[names[0]];
    if (code === undefined || !this.board.has("RPOR0")) {
      const pin = this.find(...names);
      return (level) => pin?.port.take(pin.mask, level);
    }
    const routed = new Map<number, Pin>();
    let current: Level | undefined;
    for (let number = 0; number < PPS_PINS; number++) {
      this.board.register(`RPOR${number}`)?.onWrite((value, old) => {
        const pin = this.find(`RP${number}`);
        if (!pin || value !== code && old !== code) return;
        if (value === code) routed.set(number, pin);
        else routed.delete(number);
        pin.port.take(pin.mask, value === code ? current : undefined);
      });
    }
    this.board.resets.push(() => routed.clear());
    return (level) => {
      current = level;
      for (const pin of routed.values()) pin.port.take(pin.mask, level);
    };
  }

  private wirePullUps(): void {
    const { board } = this;
    const disabled = board.field("NOT_RBPU", "RBPU", "NOT_RABPU")?.onChange(() => this.update());
    for (const letter of ["A", "B"]) {
      const port = this.byLetter.get(letter);
      const chosen = board.register(`WPU${letter}`)?.onWrite(() => this.update());
      if (!port || !chosen && letter !== "B") continue;
      port.pullUps = () => disabled?.value ? 0 : chosen?.value ?? 0xFF;
    }
  }
}
