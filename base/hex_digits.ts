/** `value` as upper-case hexadecimal digits, at least `width` of them, with no prefix. */
export function hexDigits(value: number, width = 1): string {
  return value.toString(16).toUpperCase().padStart(width, "0");
}

/** `value` as C and the linker spell it, such as `0x1F`. */
export function hex(value: number, width = 1): string {
  return `0x${hexDigits(value, width)}`;
}
