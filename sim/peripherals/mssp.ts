/** The synchronous serial port as an SPI or I2C master, exchanging whole bytes with devices. */

import type { Alarm } from "../core/clock.ts";
import type { Board, Field, Register } from "./board.ts";
import { ByteQueue } from "./byte_queue.ts";
import type { PeriodTimer } from "./period_timer.ts";

/** A device on an SPI bus: gets the byte that the firmware sends and returns its answer. */
export type SpiDevice = (byte: number) => number;

/** A device on an I2C bus. It acknowledges its address. */
export interface I2cDevice {
  /** The master has addressed it. */
  start?(reading: boolean): void;
  /** Returning `false` withholds the acknowledgement. */
  write?(byte: number): boolean | void;
  read?(): number;
  stop?(): void;
}

const enum CON1 {
  WCOL = 0x80,
  SSPOV = 0x40,
  SSPEN = 0x20,
  MODE = 0x0F,
}

const enum CON2 {
  ACKSTAT = 0x40,
  ACKEN = 0x10,
  RCEN = 0x08,
  PEN = 0x04,
  RSEN = 0x02,
  SEN = 0x01,
  COMMANDS = 0x1F,
}

const enum STAT {
  P = 0x10,
  S = 0x08,
  R_W = 0x04,
  BF = 0x01,
  READ_ONLY = 0x3F,
}

const I2C_MASTER = 8;
/** What an undriven data line reads. */
const IDLE_LINE = 0xFF;

export class Mssp {
  /** Answers that go before the device's, one for each SPI byte. */
  readonly spiReplies = new ByteQueue();
  spiDevice: SpiDevice | undefined;
  /** By seven-bit address. */
  readonly i2cDevices = new Map<number, I2cDevice>();
  private addressed: I2cDevice | undefined;
  private expectsAddress = false;
  private finish: () => void = () => {};
  private readonly busy: Alarm;
  private readonly buffer: Register;
  private readonly status: Register;
  private readonly control: Register;
  private readonly commands: Register | undefined;
  private readonly divisor: Register;

  constructor(
    private readonly board: Board,
    private readonly number: number,
    private readonly flag: Field,
    private readonly timer2: PeriodTimer | undefined,
  ) {
    const register = (suffix: string): Register | undefined =>
      board.register(`SSP${number}${suffix}`, number === 1 ? `SSP${suffix}` : "");
    this.busy = board.clock.alarm(() => {
      this.finish();
      this.flag.raise();
    });
    this.divisor = register("ADD")!;
    this.status = register("STAT")!.readOnly(STAT.READ_ONLY);
    this.control = (register("CON1") ?? register("CON")!).onWrite((value) => {
      if ((value & CON1.SSPEN) === 0) this.disable();
      else if (this.mode !== I2C_MASTER && this.spiBitCycles === undefined) {
        board.notModelled("the serial port's slave mode");
      }
    });
    this.commands = register("CON2")?.readOnly(CON2.ACKSTAT).onWrite((_, old) => this.command(old));
    register("CON3");
    this.buffer = register("BUF")!.onWrite((value, old) => this.send(value, old)).onRead(() => {
      if (!this.status.has(STAT.R_W)) this.status.assign(STAT.BF, false);
    });
    board.resets.push(() => this.disable());
  }

  private get mode(): number | undefined {
    return this.control.has(CON1.SSPEN) ? this.control.value & CON1.MODE : undefined;
  }

  private get spiBitCycles(): number | undefined {
    if (this.mode === 3) return 2 * (this.timer2?.periodCycles ?? 1);
    if (this.mode === 10) return this.divisor.value + 1;
    return this.mode === undefined ? undefined : [1, 4, 16][this.mode];
  }

  private disable(): void {
    this.busy.cancel();
    this.addressed = undefined;
    this.status.assign(STAT.P | STAT.S | STAT.R_W, false);
  }

  private begin(cycles: number, finish: () => void): void {
    this.finish = finish;
    this.board.clock.activity++;
    this.busy.after(cycles + 1);
  }

  private send(byte: number, old: number): void {
    if (this.busy.pending) {
      this.buffer.value = old;
      this.control.assign(CON1.WCOL, true);
    } else if (this.mode === I2C_MASTER) this.sendI2c(byte);
    else if (this.spiBitCycles !== undefined) this.exchangeSpi(byte, this.spiBitCycles);
  }

  private exchangeSpi(byte: number, bitCycles: number): void {
    const link = `spi${this.number}`;
    this.begin(8 * bitCycles, () => {
      const answer = this.spiDevice?.(byte) ?? IDLE_LINE;
      this.buffer.value = this.spiReplies.shift() ?? answer;
      this.status.assign(STAT.BF, true);
      this.board.serial(link, "sent", byte);
      this.board.serial(link, "received", this.buffer.value);
    });
  }

  private beginI2c(bits: number, finish: (link: string) => void): void {
    this.begin(bits * (this.divisor.value + 1), () => {
      this.commands?.assign(CON2.COMMANDS, false);
      finish(`i2c${this.number}`);
    });
  }

  private sendI2c(byte: number): void {
    this.status.assign(STAT.BF | STAT.R_W, true);
    this.beginI2c(9, (link) => {
      let acknowledged: boolean;
      if (this.expectsAddress) {
        this.expectsAddress = false;
        this.addressed = this.i2cDevices.get(byte >> 1);
        this.addressed?.start?.((byte & 1) === 1);
        acknowledged = this.addressed !== undefined;
      } else acknowledged = this.addressed !== undefined && this.addressed.write?.(byte) !== false;
      this.commands?.assign(CON2.ACKSTAT, !acknowledged);
      this.status.assign(STAT.BF | STAT.R_W, false);
      this.board.serial(link, "sent", byte);
    });
  }

  private command(old: number): void {
    const { board, status } = this;
    const commands = this.commands!;
    if (this.mode !== I2C_MASTER) return;
    if (this.busy.pending) {
      // The port does not queue: while it is busy, these bits cannot be written.
      commands.value = commands.value & ~CON2.COMMANDS | old & CON2.COMMANDS;
    } else if (commands.has(CON2.SEN | CON2.RSEN)) {
      this.beginI2c(1, (link) => {
        this.expectsAddress = true;
        status.value = status.value & ~STAT.P | STAT.S;
        board.serial(link, "start");
      });
    } else if (commands.has(CON2.PEN)) {
      this.beginI2c(1, (link) => {
        this.addressed?.stop?.();
        this.addressed = undefined;
        status.value = status.value & ~STAT.S | STAT.P;
        board.serial(link, "stop");
      });
    } else if (commands.has(CON2.RCEN)) {
      this.beginI2c(8, (link) => {
        const byte = (this.addressed?.read?.() ?? IDLE_LINE) & 0xFF;
        if (status.has(STAT.BF)) this.control.assign(CON1.SSPOV, true);
        else this.buffer.value = byte;
        status.assign(STAT.BF, true);
        board.serial(link, "received", byte);
      });
    } else if (commands.has(CON2.ACKEN)) this.beginI2c(1, () => {});
  }
}

/** The part's serial ports, by number. */
export function wireMssps(board: Board, timer2: PeriodTimer | undefined): Map<number, Mssp> {
  const ports = new Map<number, Mssp>();
  for (const [number, prefixes] of [[1, ["SSP", "SSP1"]], [2, ["SSP2"]]] as const) {
    const flag = board.field(...prefixes.map((prefix) => `${prefix}IF`));
    if (flag && prefixes.some((prefix) => board.has(`${prefix}BUF`))) {
      ports.set(number, new Mssp(board, number, flag, timer2));
    }
  }
  return ports;
}
