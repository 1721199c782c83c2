/** Which timers a CCP module uses: one for capture and compare, and one for PWM. */

import type { Board } from "./board.ts";

type Pair = readonly [number, number];

const FIRST: Pair = [1, 2];

/** By the value of CxTSEL, on parts with up to five modules. */
const FEW: readonly Pair[] = [FIRST, [3, 4], [5, 6]];
const ENHANCED: readonly Pair[] = [FIRST, [3, 4], [3, 6], [3, 8], [3, 10], [3, 12]];
/** By the value of CxTSEL, on parts with more. */
const MANY: Readonly<Record<string, readonly Pair[]>> = {
  CCP5: [FIRST, [5, 4]],
  CCP6: [FIRST, [5, 2]],
  CCP7: [FIRST, [5, 4], [5, 6], [5, 8]],
  CCP8: [FIRST, [7, 4], [7, 6]],
  CCP9: [FIRST, [1, 4]],
  CCP10: [FIRST, [7, 2]],
};

/** Returns a function that gives the timers' numbers. `changed` hears of a new choice. */
export function timerChoice(board: Board, name: string, changed: () => void): () => Pair {
  const number = name === "ECCP1" ? 2 : Number(name.slice("CCP".length));
  const existing = ([odd, even]: Pair): Pair => [
    board.has(`T${odd}CON`) ? odd : 1,
    board.has(`T${even}CON`) ? even : 2,
  ];

  const selection = board.numberedBits(`C${number}TSEL`);
  if (selection) {
    board.field(`C${number}TSEL`, `C${number}TSEL0`)?.onChange(changed);
    const pairs = board.has("CCP6CON") ? MANY[name] ?? ENHANCED : FEW;
    return () => existing(pairs[selection()] ?? FIRST);
  }

  // Two bits of T3CON say from which module upwards Timer3 and Timer4 take over.
  const low = board.field("T3CCP1")?.onChange(changed);
  const high = board.field("T3CCP2", "T3ECCP1")?.onChange(changed);
  const firstMoved = !high ? [Infinity, 1] : [Infinity, 2, board.has("CCP3CON") ? 3 : 1, 1];
  return () => {
    const choice = (high?.value ?? 0) << 1 | (low?.value ?? 0);
    return existing(number >= firstMoved[choice] ? [3, 4] : FIRST);
  };
}
