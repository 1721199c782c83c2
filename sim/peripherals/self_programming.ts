/** Reading and writing data EEPROM, and erasing and writing flash, through EECON1. */

import { hex } from "../../base/hex_digits.ts";
import type { Device } from "../../target/devices/device.ts";
import { PROGRAM_MEMORY_END } from "../../target/memory_map.ts";
import type { Alarm } from "../core/clock.ts";
import type { Board, Register } from "./board.ts";

const enum EECON1 {
  EEPGD = 0x80,
  CFGS = 0x40,
  /** Only on parts that have no EEPROM. */
  WORD = 0x20,
  FREE = 0x10,
  WRERR = 0x08,
  WREN = 0x04,
  WR = 0x02,
  RD = 0x01,
}

const EEPROM_WRITE_SECONDS = 4e-3;
/** The CPU stalls for this long while flash is erased or written. */
const FLASH_STALL_SECONDS = 2e-3;

/** Bytes written and bytes erased at once, by the version of the part's flash. */
const BLOCKS: Readonly<Record<string, readonly [number, number]>> = {
  FLASH_V1_1: [8, 64],
  FLASH_V1_2: [32, 64],
  FLASH_V1_3: [16, 64],
  FLASH_V1_4: [64, 64],
  FLASH_V1_5: [64, 1024],
  FLASH_V1_6: [128, 128],
  FLASH_V2_1: [64, 1024],
};

function blockSizes({ name, peripherals }: Device): readonly [number, number] {
  const known = peripherals.map((version) => BLOCKS[version]).find(Boolean);
  return known ?? [64, /J9[49]$/.test(name) ? 512 : name.includes("J") ? 1024 : 64];
}

export function wireSelfProgramming(board: Board): void {
  const control = board.register("EECON1");
  if (control) new SelfProgramming(board, control);
}

class SelfProgramming {
  /** The cycles at which 0x55, and then 0xAA, last came in their turn. */
  private firstKeyAt = -Infinity;
  private secondKeyAt = -Infinity;
  private readonly holding: Uint8Array;
  private readonly eraseBlock: number;
  private readonly eepromWrite: Alarm;
  private pending = { address: 0, value: 0 };
  private readonly data: Register | undefined;
  private readonly addressBytes: readonly (Register | undefined)[];

  constructor(private readonly board: Board, private readonly control: Register) {
    const { clock, cpu } = board;
    const [writeBlock, eraseBlock] = blockSizes(board.device);
    this.holding = new Uint8Array(writeBlock).fill(0xFF);
    this.eraseBlock = eraseBlock;
    this.data = board.register("EEDATA");
    this.addressBytes = [board.register("EEADR"), board.register("EEADRH")];
    this.eepromWrite = clock.alarm(() => {
      cpu.flash.eeprom[this.pending.address] = this.pending.value;
      this.finish();
    }, { asynchronous: true });

    cpu.tableWritten = (address, value) => this.holding[address % writeBlock] = value;
    // Nothing but the MOVLW of the second key may come between the three writes.
    board.register("EECON2")?.readOnly(0xFF).onWrite((key) => {
      this.secondKeyAt = key === 0xAA && clock.now - this.firstKeyAt <= 2 ? clock.now : -Infinity;
      this.firstKeyAt = key === 0x55 ? clock.now : -Infinity;
    });
    control.onWrite((value, old) => {
      // Software can set these two bits, but only the hardware clears them.
      control.value = value & ~(EECON1.WR | EECON1.RD) | old & EECON1.WR;
      if (value & EECON1.RD && this.targetsEeprom) this.data!.value = this.eeprom[this.address];
      if (value & ~old & EECON1.WR) this.startWrite(old);
    });
    board.resets.push(() => {
      if (this.eepromWrite.pending) control.assign(EECON1.WRERR, true);
      this.eepromWrite.cancel();
      this.holding.fill(0xFF);
    });
  }

  private get eeprom(): Uint8Array {
    return this.board.cpu.flash.eeprom;
  }

  private get targetsEeprom(): boolean {
    return this.data !== undefined && !this.control.has(EECON1.EEPGD | EECON1.CFGS);
  }

  private get address(): number {
    const [low, high] = this.addressBytes;
    return ((high?.value ?? 0) << 8 | (low?.value ?? 0)) % this.eeprom.length;
  }

  private startWrite(old: number): void {
    const { clock, system } = this.board;
    if ((old & EECON1.WREN) === 0) {
      return system.warn("misuse", "nothing is written, as WREN was not set before WR");
    }
    if (clock.now - this.secondKeyAt > 1) {
      return system.warn(
        "misuse",
        "nothing is written, as WR does not directly follow 0x55 and 0xAA in EECON2",
      );
    }
    clock.activity++;
    if (this.targetsEeprom) {
      this.control.assign(EECON1.WR, true);
      this.pending = { address: this.address, value: this.data!.value };
      this.eepromWrite.after(clock.cyclesIn(EEPROM_WRITE_SECONDS));
    } else {
      this.programFlash();
      clock.advance(clock.cyclesIn(FLASH_STALL_SECONDS));
      this.finish();
    }
  }

  private programFlash(): void {
    const { control, holding, board: { cpu, system } } = this;
    const { flash, tablePointer: pointer } = cpu;
    if (pointer >= flash.bytes.length && pointer < PROGRAM_MEMORY_END) {
      system.warn("absent-memory", `flash write to ${hex(pointer, 4)}, which the part lacks`);
    }
    if (this.data && control.has(EECON1.CFGS)) {
      flash.write(pointer, holding[pointer % holding.length]);
    } else if (control.has(EECON1.FREE)) {
      const start = pointer - pointer % this.eraseBlock;
      for (let offset = 0; offset < this.eraseBlock; offset++) flash.write(start + offset, 0xFF);
      control.assign(EECON1.FREE, false);
      return;
    } else {
      const size = !this.data && control.has(EECON1.WORD) ? 2 : holding.length;
      const start = pointer - pointer % size;
      // Programming can only clear bits.
      for (let address = start; address < start + size; address++) {
        flash.write(address, flash.read(address) & holding[address % holding.length]);
      }
    }
    // The holding registers of the J parts keep their contents.
    if (this.data) holding.fill(0xFF);
  }

  private finish(): void {
    this.control.assign(EECON1.WR, false);
    this.board.field("EEIF")?.raise();
  }
}
