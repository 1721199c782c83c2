/** What to say when the program touches an address that nothing in the simulator stands behind. */

import { hex } from "../../base/hex_digits.ts";
import type { Board } from "./board.ts";

/** Peripherals by the names of their registers, so that each is mentioned once. */
const PERIPHERALS: readonly (readonly [RegExp, string])[] = [
  [/^U(CON|CFG|STAT|ADDR|E?I[RE]|EP\d+|FRM[LH])$/, "USB"],
  [/^(E?CAN|[RT]XB|RX[FM]|B\d|BRGCON|CIOCON|COMSTAT|[RT]XERR|[BM]SEL|BIE|SDFLC)/, "CAN"],
  [/^(CM\d*(CON|STAT)|CVRCON|VRCON)/, "the comparator module"],
  [/^(REFCON|VREFCON|FVRCON|DACCON)/, "the voltage reference"],
  [/^(RTC|ALRM)/, "the real-time clock"],
  [/^CTMU/, "the charge time measurement unit"],
  [/^PM(?!D\d|DIS)/, "the parallel master port"],
  [/^(PSP|SPP)/, "the parallel slave port"],
  [/^LCD/, "the LCD driver"],
  [/^H?LVDCON/, "low-voltage detection"],
  [/^DS(CON|GPR|WAKE)/, "deep sleep"],
  [/^(DMA|[RT]XADDR)/, "SPI DMA"],
  [/^(E?CCP\d*(AS|DEL)|PWM\d?CON$|PSTR)/, "enhanced PWM steering and shutdown"],
  [/^(PT[CMP]|PDC|PWMCON\d|OVDCON|SEVT|DTCON|FLTCONFIG)/, "the power control PWM"],
  [/^(QEI|CAP\d|POSCNT|MAXCNT|VELR|DFLT)/, "the motion feedback module"],
  [/^AD(CON\d[LH]|CBUF|CHS|CSS|CHIT|CTMUEN)/, "the scanning converter"],
  [/^(E(?!ECON|EADR|EDATA|CCP)|MA[ABCIM]|MI)/, "Ethernet"],
];

/** Registers that only hold a setting with no effect that a program could see here. */
const INERT = /^(OSCTUN[E2]|SLRCON|ODCON\d?|PADCFG1|MEMCON|PPSCON|WDTCON|RP(INR|OR)\d+|SSP\d?MSK)$/;

const CAN_MODE = 0xE0;

export function wireUnmodelled(board: Board): void {
  const { device, memory, system } = board;
  // Firmware waits at start-up for the CAN module to enter the mode that it asks for.
  const [request, mode] = ["CANCON", "CANSTAT"].map((name) => device.registers.get(name)?.address);
  if (request && mode) {
    memory.hook(mode, "read").refresh = () => memory.bytes[mode] = memory.bytes[request] & CAN_MODE;
  }
  memory.strayAccess = (kind, address) => {
    const names = [...device.registers.values()]
      .filter((register) => register.address === address && register.size === 1)
      .map(({ name }) => name);
    if (names.length === 0) {
      const access = kind === "read" ? "read of" : "write to";
      const text = `${access} ${hex(address, 3)}, where the PIC${device.name} has no memory`;
      return system.warn("absent-memory", text);
    }
    // From here on it is a plain byte of storage, though still one that can be watched.
    memory.claim(address);
    if (names.some((name) => INERT.test(name))) return;
    const [name] = names;
    const peripheral = PERIPHERALS.find(([pattern]) => pattern.test(name))?.[1];
    const subject = peripheral
      ? `${peripheral} is not modelled; ${name}`
      : `${name} is not modelled; it`;
    system.warn("not-modelled", `${subject} only holds what is written`, peripheral ?? name);
  };
}
