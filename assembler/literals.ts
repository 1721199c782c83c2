/** Numbers in every radix form, characters and strings. */

import { CONTROL_ESCAPES } from "../base/escapes.ts";
import { CHARACTER, STRING } from "./lines.ts";
import { Code, Fault } from "./messages.ts";

const RADIX_LETTERS: Readonly<Record<string, number>> = { b: 2, o: 8, q: 8, d: 10, h: 16 };
const WHOLE_TEXT = new RegExp(`^(?:${STRING}|${CHARACTER})$`);

/** The value of a token that matches `LITERAL`. */
export function literalValue(token: string, radix: number): number {
  const lower = token.toLowerCase();
  if (/^a?["']/.test(lower)) {
    const text = unquote(token.replace(/^a/i, ""));
    if (text.length === 1) return text.charCodeAt(0);
    throw new Fault(Code.IllegalArgument, `${token} is not a single character`, token);
  }
  if (lower[1] === "'") return digits(lower.slice(2, -1).trim(), RADIX_LETTERS[lower[0]], token);
  if (lower[0] === ".") return digits(lower.slice(1), 10, token);
  if (lower.startsWith("0x")) return digits(lower.slice(2), 16, token);
  // In hexadecimal, B and D are digits and not suffixes.
  if (radix === 16 && /^[\da-f]+$/.test(lower)) return digits(lower, 16, token);
  const suffix = RADIX_LETTERS[lower.at(-1)!];
  if (suffix) return digits(lower.slice(0, -1), suffix, token);
  if (lower.startsWith("0b")) return digits(lower.slice(2), 2, token);
  return digits(lower, radix, token);
}

function digits(text: string, radix: number, token: string): number {
  const sign = text[0] === "-" ? -1 : 1;
  const unsigned = text.replace(/^[-+]/, "");
  if (unsigned === "") throw new Fault(Code.IllegalDigit, `${token} has no digits`, token);
  let value = 0;
  for (const character of unsigned) {
    const digit = parseInt(character, radix);
    if (Number.isNaN(digit)) {
      throw new Fault(Code.IllegalDigit, `'${character}' is not a digit in base ${radix}`, token);
    }
    value = Math.imul(value, radix) + digit | 0;
  }
  return sign * value | 0;
}

/** The characters of an operand that is one quoted text, and nothing for any other operand. */
export function quotedText(operand: string): string | undefined {
  return WHOLE_TEXT.test(operand) ? unquote(operand) : undefined;
}

export function lacksClosingQuote(operand: string): boolean {
  return /^"(?:\\.|[^"\\])*$/.test(operand);
}

function unquote(token: string): string {
  return token.slice(1, lacksClosingQuote(token) ? undefined : -1).replace(
    /\\(?:x([0-9A-Fa-f]{1,2})|([0-7]{1,3})|(.))/g,
    (_, hex?: string, octal?: string, other = "") => {
      const code = hex ? parseInt(hex, 16) : octal ? parseInt(octal, 8) : undefined;
      return code === undefined
        ? CONTROL_ESCAPES[other] ?? other
        : String.fromCharCode(code & 0xFF);
    },
  );
}
