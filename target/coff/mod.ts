/** Microchip's COFF, the format of objects and linked programs. We read v1 and v2, and write v2. */

export { readObject } from "./read.ts";
export { writeObject } from "./write.ts";
