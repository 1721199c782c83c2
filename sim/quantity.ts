/** Times and frequencies as people write them. */

const SECONDS: Readonly<Record<string, number>> = { s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9 };
const HERTZ: Readonly<Record<string, number>> = { "": 1, k: 1e3, m: 1e6 };

/** Whole cycles, given as a count or as a time such as `2.5ms`. */
export function parseDuration(text: string, cyclesPerSecond: number): number | undefined {
  const [, digits, unit] = /^(\d+\.?\d*|\.\d+)\s*(s|ms|[uµμ]s|ns|cy(?:cles?)?)?$/iu.exec(text) ??
    [];
  if (digits === undefined) return undefined;
  const scale = SECONDS[unit?.toLowerCase().replace(/[µμ]/u, "u")];
  const cycles = scale ? Math.round(Number(digits) * scale * cyclesPerSecond) : Number(digits);
  return Number.isSafeInteger(cycles) ? cycles : undefined;
}

/** Hertz, from `20MHz`, `32.768k` or `4000000`. */
export function parseFrequency(text: string): number | undefined {
  const [, digits, prefix] = /^(\d+\.?\d*(?:e\d)?)\s*([km]?)(?:hz)?$/i.exec(text) ?? [];
  return digits === undefined ? undefined : Number(digits) * HERTZ[prefix.toLowerCase()];
}

/** Such as `1.25 ms`. */
export function formatSeconds(seconds: number): string {
  const unit = seconds >= 1 ? "s" : seconds >= 1e-3 ? "ms" : "us";
  return `${Number((seconds / SECONDS[unit]).toFixed(3))} ${unit}`;
}
