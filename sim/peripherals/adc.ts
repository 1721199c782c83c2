/** The analogue-to-digital converter. */

import type { Alarm } from "../core/clock.ts";
import type { Board, Field, Register } from "./board.ts";

/** A voltage on a channel, or the result that converting it should give. */
export type AnalogValue = { readonly volts: number } | { readonly counts: number };

const TWELVE_BIT_PARTS = /^18L?F(\d\d[258]3|\d\d[59]3|[24]458|\d\dK[89]0|[68]\dK22|8\dJ72)$/;

/** Instruction cycles in one conversion clock, by ADCS; 0 stands for the converter's own RC clock. */
const CLOCK_CYCLES = [0.5, 2, 8, 0, 1, 4, 16, 0];
const RC_CLOCK_SECONDS = 2e-6;
const ACQUISITION_CLOCKS = [0, 2, 4, 6, 8, 12, 16, 20];

/** On parts with no ADCON2, the values of PCFG that make AN3 and AN2 the references. */
const OLD_POSITIVE_REFERENCE = [1, 3, 5, 8, 10, 11, 12, 13, 15];
const OLD_NEGATIVE_REFERENCE = [8, 11, 12, 13, 15];

const ADON = 0x01;

export class Converter {
  private readonly inputs = new Map<number, AnalogValue>();
  private readonly control: Register;
  private readonly low: Register;
  private readonly high: Register;
  private readonly go: number;
  private readonly finish: Alarm;
  private readonly bits: number;

  constructor(
    private readonly board: Board,
    private readonly flag: Field,
    private readonly supplyVolts: number,
  ) {
    this.control = board.register("ADCON0")!;
    this.low = board.register("ADRESL")!;
    this.high = board.register("ADRESH")!;
    board.register("ADCON1");
    board.register("ADCON2");
    this.go = this.control.maskOf("GO", "GO_DONE", "GO_NOT_DONE");
    const twelve = board.cpu.flash.setting("ADCSEL") === "BIT12" ||
      TWELVE_BIT_PARTS.test(board.device.name);
    this.bits = twelve ? 12 : 10;
    this.finish = board.clock.alarm(() => this.complete());
    this.control.onWrite((value) => {
      if (value & ADON && value & this.go) return this.start();
      this.control.assign(this.go, false);
      this.finish.cancel();
    });
    board.resets.push(() => this.finish.cancel());
  }

  /** The highest result. */
  get fullScale(): number {
    return (1 << this.bits) - 1;
  }

  /** Whether a conversion started now would set the flag. */
  get wouldFlag(): boolean {
    return this.control.has(ADON) && this.flag.value === 0;
  }

  /** Hears of whatever may change `wouldFlag` to true. */
  onChange(listener: () => void): void {
    this.control.onWrite(listener);
    this.flag.onChange(listener);
  }

  setInput(channel: number, value: AnalogValue): void {
    this.inputs.set(channel, value);
  }

  start(): void {
    const { board, control, finish } = this;
    if (!control.has(ADON) || finish.pending) return;
    control.assign(this.go, true);
    const divided = CLOCK_CYCLES[this.setting("ADCS")];
    const clocks = (ACQUISITION_CLOCKS[this.setting("ACQT")] ?? 0) + this.bits + 1;
    finish.asynchronous = divided === 0;
    finish.after(
      1 + (divided ? Math.ceil(clocks * divided) : board.clock.cyclesIn(clocks * RC_CLOCK_SECONDS)),
    );
  }

  private setting(name: string): number {
    return this.board.numberedBits(name)?.() ?? 0;
  }

  private complete(): void {
    const channel = this.board.numberedBits("CHS")?.() ?? this.control.value >> 2 & 0x1F;
    const counts = Math.max(0, Math.min(this.fullScale, this.counts(channel)));
    const result = this.board.field("ADFM")?.value ? counts : counts << 16 - this.bits;
    this.low.value = result;
    this.high.value = result >> 8;
    this.control.assign(this.go, false);
    this.flag.raise();
  }

  private counts(channel: number): number {
    const input = this.inputs.get(channel) ?? { counts: 0 };
    if ("counts" in input) return input.counts;
    const [positive, negative] = this.externalReferences();
    const top = positive ? this.volts(3) ?? this.supplyVolts : this.supplyVolts;
    const bottom = negative ? this.volts(2) ?? 0 : 0;
    return top > bottom ? Math.floor((input.volts - bottom) / (top - bottom) * 2 ** this.bits) : 0;
  }

  private volts(channel: number): number | undefined {
    const input = this.inputs.get(channel);
    return input && "volts" in input ? input.volts : undefined;
  }

  private externalReferences(): [boolean, boolean] {
    const { board } = this;
    if (board.field("PVCFG0")) return [this.setting("PVCFG") === 1, this.setting("NVCFG") === 1];
    if (board.field("VNCFG")) return [this.setting("VCFG") === 1, this.setting("VNCFG") === 1];
    if (board.field("VCFG0")) return [(this.setting("VCFG") & 1) === 1, this.setting("VCFG") > 1];
    const pins = this.setting("PCFG");
    return [OLD_POSITIVE_REFERENCE.includes(pins), OLD_NEGATIVE_REFERENCE.includes(pins)];
  }
}

export function wireConverter(board: Board, supplyVolts: number): Converter | undefined {
  const flag = board.field("ADIF");
  return flag && board.has("ADCON0") ? new Converter(board, flag, supplyVolts) : undefined;
}
