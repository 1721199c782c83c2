/** The INTx edge interrupts, and interrupt on change. */

import type { Board } from "./board.ts";
import type { Ports } from "./ports.ts";

/** On parts with no IOCB, RB4 to RB7 are always watched. */
const UPPER_NIBBLE = 0xF0;

export function wirePinInterrupts(board: Board, ports: Ports): void {
  for (const number of [0, 1, 2, 3]) {
    const flag = board.field(`INT${number}IF`, `INT${number}F`);
    const onRising = board.field(`INTEDG${number}`);
    if (!flag || !onRising) continue;
    ports.onInput([`INT${number}`], (rising) => {
      if (rising === (onRising.value === 1)) flag.raise();
    });
  }

  const flag = board.field("RBIF", "RABIF", "IOCIF");
  if (!flag || board.has("IOCP")) return;
  for (const port of ports.byLetter.values()) {
    const chosen = port.letter <= "C" ? board.register(`IOC${port.letter}`) : undefined;
    if (!chosen && port.letter !== "B") continue;
    // The flag is set for as long as a pin differs from what the program last read.
    let lastRead = 0;
    const compare = (): void => {
      if ((port.sensed ^ lastRead) & port.inputs & (chosen?.value ?? UPPER_NIBBLE)) flag.raise();
    };
    port.listeners.push(compare);
    port.accessListeners.push(() => lastRead = port.sensed);
    chosen?.onWrite(compare);
    flag.onChange(compare);
  }
}
