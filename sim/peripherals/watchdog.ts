/** The watchdog timer, as the configuration sets it up. */

import { findSetting } from "../../target/devices/configuration.ts";
import type { Alarm } from "../core/clock.ts";
import type { Board, Field } from "./board.ts";

type Policy = "never" | "software" | "awake" | "always";

/** Parts whose postscaler stops at 128 have the slower oscillator. */
const BASE_SECONDS = 4e-3;
const OLD_BASE_SECONDS = 18e-3;

export class Watchdog {
  /** The cycle of the last CLRWDT. */
  clearedAt = -Infinity;
  private asleep = false;
  private readonly policy: Policy;
  private readonly enable: Field | undefined;
  private readonly alarm: Alarm;
  private readonly period: number;

  constructor(private readonly board: Board, timedOut: () => void) {
    this.policy = policyOf(board);
    this.period = board.clock.cyclesIn(periodOf(board));
    this.alarm = board.clock.alarm(timedOut, { asynchronous: true });
    this.enable = board.field("SWDTEN", "SWDTE")?.onChange(() => {
      if (this.policy === "software") this.restart();
    });
    board.resets.push(() => this.restart(false));
  }

  clear(): void {
    this.clearedAt = this.board.clock.now;
    this.restart();
  }

  /** Holds the count until the next `restart`. */
  suspend(): void {
    this.alarm.cancel();
  }

  restart(asleep = this.asleep): void {
    this.asleep = asleep;
    const { policy } = this;
    const on = policy === "software"
      ? this.enable?.value
      : policy === "always" || policy === "awake" && !asleep;
    this.alarm.after(on ? this.period : Infinity);
  }
}

function policyOf({ device, cpu: { flash } }: Board): Policy {
  if (!flash.configured) return "software";
  const choices = findSetting(device, "WDTEN")?.setting.values;
  switch (flash.setting("WDT", "WDTEN")) {
    case "OFF":
      return (choices?.size ?? 2) > 2 ? "never" : "software";
    case "ON":
      return choices?.has("SWDTDIS") ? "software" : "always";
    case "NOSLP":
      return "awake";
    case "SWDTDIS":
      return "always";
    default:
      return "software";
  }
}

function periodOf({ device, cpu: { flash } }: Board): number {
  const ratio = flash.setting("WDTPS", "WDPS") ?? "1";
  const old = findSetting(device, "WDTPS")?.setting.values.size === 8;
  return (old ? OLD_BASE_SECONDS : BASE_SECONDS) * parseInt(ratio) *
    (ratio.endsWith("K") ? 1024 : 1);
}
