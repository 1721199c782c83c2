/** A UART, which exchanges whole characters with the outside at its baud rate. */

import type { Alarm } from "../core/clock.ts";
import type { Board, Field, Register } from "./board.ts";
import { ByteQueue } from "./byte_queue.ts";

const enum TXSTA {
  TX9 = 0x40,
  TXEN = 0x20,
  SYNC = 0x10,
  SENDB = 0x08,
  BRGH = 0x04,
  TRMT = 0x02,
}

const enum RCSTA {
  SPEN = 0x80,
  RX9 = 0x40,
  CREN = 0x10,
  ADDEN = 0x08,
  FERR = 0x04,
  OERR = 0x02,
  RX9D = 0x01,
}

const enum BAUDCON {
  RCIDL = 0x40,
  BRG16 = 0x08,
  WUE = 0x02,
  ABDEN = 0x01,
}

const FIFO_DEPTH = 2;
/** A break is a start bit, twelve zeros and a stop bit. */
const BREAK_BITS = 14;

export class Uart {
  onTransmit: (byte: number) => void = () => {};
  /** Hears that the receiver is ready and no byte is waiting. */
  onHungry: () => void = () => {};
  /** Bytes on the wire, which arrive whether or not the program is ready. */
  private readonly wire = new ByteQueue();
  /** Bytes that wait until the receiver is on and has room, as with flow control. */
  private readonly paced = new ByteQueue();
  private readonly fifo: number[] = [];
  private arriving = 0;
  /** The byte in TXREG, if it has not yet moved to the shift register. */
  private held: number | undefined;
  private readonly link: string;
  private readonly transmitStatus: Register;
  private readonly receiveStatus: Register;
  private readonly receiveData: Register;
  private readonly baudControl: Register | undefined;
  private readonly divisorLow: Register;
  private readonly divisorHigh: Register | undefined;
  private readonly transmitFlag: Field;
  readonly receiveFlag: Field;
  readonly receiveEnable: Field | undefined;
  private readonly sending: Alarm;
  private readonly receiving: Alarm;

  constructor(private readonly board: Board, number: number) {
    const named = (name: string): string[] => number === 1 ? [name, name + 1] : [name + number];
    const bit = (prefix: string, suffix: string): Field | undefined =>
      board.field(...named(prefix).map((name) => name + suffix));
    this.link = `uart${number}`;
    this.transmitFlag = bit("TX", "IF")!.readOnly();
    this.receiveFlag = bit("RC", "IF")!.readOnly();
    this.receiveEnable = bit("RC", "IE");
    this.divisorLow = board.register(...named("SPBRG"))!;
    this.divisorHigh = board.register(...named("SPBRGH"));
    this.sending = board.clock.alarm(() => this.feedTransmitter());
    this.receiving = board.clock.alarm(() => this.arrive(), { asynchronous: true });

    this.baudControl = board.register(...named("BAUDCON"), ...named("BAUDCTL"))
      ?.readOnly(BAUDCON.RCIDL).onWrite((value) => {
        if (value & BAUDCON.ABDEN) board.notModelled("automatic baud rate detection");
      });
    this.transmitStatus = board.register(...named("TXSTA"))!.readOnly(TXSTA.TRMT)
      .onWrite((value, old) => {
        if (old & ~value & TXSTA.TXEN) this.sending.cancel();
        this.feedTransmitter();
      });
    board.register(...named("TXREG"))!.onWrite((value) => this.hold(value));
    this.receiveStatus = board.register(...named("RCSTA"))!
      .readOnly(RCSTA.FERR | RCSTA.OERR | RCSTA.RX9D).onWrite(() => {
        if (!this.listening) this.receiveStatus.assign(RCSTA.OERR, false);
        if (this.listening && this.transmitStatus.has(TXSTA.SYNC)) {
          board.notModelled("synchronous reception");
        }
        this.feedReceiver();
      });
    this.receiveData = board.register(...named("RCREG"))!.readOnly(0xFF).onRead(() => {
      if (this.fifo.shift() === undefined) return;
      board.clock.activity++;
      this.present();
      this.feedReceiver();
    });
    board.resets.push(() => {
      this.sending.cancel();
      this.held = undefined;
      this.fifo.length = 0;
    });
  }

  get listening(): boolean {
    return this.receiveStatus.has(RCSTA.SPEN) && this.receiveStatus.has(RCSTA.CREN);
  }

  receive(bytes: Iterable<number>, { paced }: { paced: boolean }): void {
    (paced ? this.paced : this.wire).push(bytes);
    this.feedReceiver();
  }

  /** Sends at once the byte that is waiting for the shift register, so that the end loses none. */
  drain(): void {
    if (this.held === undefined) return;
    if (!this.transmitStatus.has(TXSTA.TXEN)) {
      this.board.system.warn("misuse", "a UART byte is not sent, as TXEN is off", this.link);
    }
    this.sending.cancel();
    this.feedTransmitter();
  }

  private get cyclesPerBit(): number {
    const wide = this.baudControl?.has(BAUDCON.BRG16) ?? false;
    const divisor = ((wide ? this.divisorHigh?.value ?? 0 : 0) << 8 | this.divisorLow.value) + 1;
    if (this.transmitStatus.has(TXSTA.SYNC)) return divisor;
    return divisor * (wide ? 1 : 4) * (this.transmitStatus.has(TXSTA.BRGH) ? 1 : 4);
  }

  private frameCycles(ninthBit: boolean): number {
    const framing = this.transmitStatus.has(TXSTA.SYNC) ? 0 : 2;
    return (8 + Number(ninthBit) + framing) * this.cyclesPerBit;
  }

  private hold(byte: number): void {
    if (this.held !== undefined && this.sending.pending) {
      this.board.system.warn("misuse", "TXREG is written while it is full, so a byte is lost");
    }
    this.held = byte;
    this.board.clock.activity++;
    this.feedTransmitter();
  }

  private feedTransmitter(): void {
    const { board, transmitStatus: status, held } = this;
    const enabled = status.has(TXSTA.TXEN);
    const starts = enabled && held !== undefined && !this.sending.pending;
    const isBreak = this.baudControl !== undefined && status.has(TXSTA.SENDB);
    if (starts) {
      this.held = undefined;
      this.sending.after(
        isBreak ? BREAK_BITS * this.cyclesPerBit : this.frameCycles(status.has(TXSTA.TX9)),
      );
      if (isBreak) status.assign(TXSTA.SENDB, false);
    }
    status.assign(TXSTA.TRMT, !this.sending.pending);
    if (this.held !== undefined) this.transmitFlag.clear();
    else if (enabled) this.transmitFlag.raise();

    if (!starts || isBreak) return;
    if (this.receiveStatus.has(RCSTA.SPEN)) {
      this.onTransmit(held);
      board.serial(this.link, "sent", held);
    } else board.system.warn("misuse", "a UART byte is lost, as SPEN is off", this.link);
  }

  private feedReceiver(): void {
    if (this.receiving.pending) return;
    const ready = this.listening && this.fifo.length < FIFO_DEPTH &&
      !this.receiveStatus.has(RCSTA.OERR);
    const byte = this.wire.shift() ?? (ready ? this.paced.shift() : undefined);
    this.baudControl?.assign(BAUDCON.RCIDL, byte === undefined);
    if (byte === undefined) return ready ? this.onHungry() : undefined;
    this.arriving = byte;
    this.receiving.after(this.frameCycles(this.receiveStatus.has(RCSTA.RX9)));
  }

  private arrive(): void {
    const { board, receiveStatus: status } = this;
    const waking = this.baudControl?.has(BAUDCON.WUE) ?? false;
    // The character that ends an automatic wake-up is not received.
    const character = waking ? 0 : this.arriving;
    const filtered = status.has(RCSTA.RX9) && status.has(RCSTA.ADDEN) && character < 0x100;
    this.baudControl?.assign(BAUDCON.WUE, false);
    if (
      this.listening && !status.has(RCSTA.OERR) && (waking || !filtered && !board.clock.stopped)
    ) {
      if (this.fifo.length < FIFO_DEPTH) {
        this.fifo.push(character);
        this.present();
        board.serial(this.link, "received", character & 0xFF);
      } else {
        status.assign(RCSTA.OERR, true);
        board.system.warn("misuse", "UART overrun: RCREG was not read in time", this.link + "-rx");
      }
    }
    this.feedReceiver();
  }

  private present(): void {
    if (this.fifo.length === 0) return this.receiveFlag.clear();
    this.receiveData.value = this.fifo[0];
    this.receiveStatus.assign(RCSTA.RX9D, this.fifo[0] > 0xFF);
    this.receiveFlag.raise();
  }
}

/** The part's UARTs, by number. */
export function wireUarts(board: Board): Map<number, Uart> {
  const numbers = [1, 2, 3, 4].filter((number) => number === 1 || board.has(`TXSTA${number}`));
  return new Map(numbers.map((number) => [number, new Uart(board, number)]));
}
