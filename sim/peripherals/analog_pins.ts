/** Which pins are in analogue mode, where a digital input reads 0. Parts say it in five ways. */

import type { Board, Register } from "./board.ts";
import type { Ports } from "./ports.ts";

const MAX_CHANNELS = 32;

/** On parts with no ADCON2, the analogue channels for each value of PCFG. */
// deno-fmt-ignore
const OLD_CHANNELS = [
  0xFF, 0xFF, 0x1F, 0x1F, 0x0B, 0x0B, 0x00, 0x00, 0xFF, 0x3F, 0x3F, 0x3F, 0x1F, 0x0F, 0x01, 0x0D,
];

/** A register's byte that is not in the data space, because it shares its address. */
export type SharedRegisters = ReadonlyMap<string, { value: number; changed?: () => void }>;

export function wireAnalogPins(board: Board, ports: Ports, shared: SharedRegisters): void {
  const digitalPortB = ["OFF", "DIG"].includes(board.cpu.flash.setting("PBADEN", "PBAD") ?? "");
  const byPort = [...ports.byLetter.values()].flatMap((port) => {
    const selector = port.letter <= "E" ? board.register(`ANSEL${port.letter}`) : undefined;
    return selector ? [{ port, selector }] : [];
  });
  for (const { port, selector } of byPort) {
    const update = (): void => {
      port.analog = selector.value;
      port.update();
    };
    selector.onWrite(update);
    board.resets.push(() => {
      if (digitalPortB && port.letter === "B") selector.value = 0;
      update();
    });
  }
  if (byPort.length > 0) return;

  const update = (): void => {
    const channels = analogChannels();
    for (const port of ports.byLetter.values()) port.analog = 0;
    for (let channel = 0; channel < MAX_CHANNELS; channel++) {
      const pin = channels >> channel & 1 ? ports.find(`AN${channel}`) : undefined;
      if (pin) pin.port.analog |= pin.mask;
    }
    ports.update();
  };
  const registers = (...names: string[]): { value: number }[] =>
    names.flatMap((name): { value: number }[] => {
      const hidden = shared.get(name);
      if (hidden) return [Object.assign(hidden, { changed: update })];
      const register = board.register(name)?.onWrite(update);
      return register ? [register] : [];
    });
  const joined = (bytes: readonly { value: number }[]): number =>
    bytes.reduce((sum, { value }, index) => sum | value << 8 * index, 0);

  let analogChannels: () => number;
  const selectors = registers("ANSEL", "ANSELH", "ANSEL0", "ANSEL1")
    .concat(registers("ANCON0", "ANCON1", "ANCON2", "ANCON3"));
  if (selectors.length > 0) {
    const setMeansDigital = board.field("PCFG0") !== undefined;
    if (setMeansDigital) analogChannels = () => ~joined(selectors) & 0x7FFF;
    else analogChannels = () => joined(selectors);
    board.resets.push(() => {
      for (const selector of selectors) selector.value = setMeansDigital ? 0 : 0xFF;
      if (digitalPortB) selectors[1].value = 0;
    });
  } else {
    const control = board.register("ADCON1")?.onWrite(update);
    if (!control) return;
    analogChannels = channelsByPcfg(board, control);
    board.resets.push(() => {
      if (digitalPortB) control.value |= 0x07;
    });
  }
  board.resets.push(update);
}

function channelsByPcfg(board: Board, control: Register): () => number {
  if (!board.has("ADCON2")) return () => OLD_CHANNELS[control.value & 0xF];
  // The 18-pin parts have a bit for each channel; the others count digital channels from the top.
  if (!board.has("PORTC")) return () => ~control.value & (control.maskOf("PCFG6") ? 0x7F : 0x0F);
  return () => control.has(0xF) ? 0x7FFF >> (control.value & 0xF) : 0xFFFF;
}
