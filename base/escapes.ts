/** The control characters that C, and MPASM after it, spell as a backslash and a letter. */

// deno-fmt-ignore
export const CONTROL_ESCAPES: Readonly<Record<string, string | undefined>> = {
  a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v",
};
