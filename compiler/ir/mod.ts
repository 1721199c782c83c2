/** Whole modules of the intermediate form: as text, as bytes, checked and linked. */

export type { Module } from "./ir.ts";
export { addModule, linkModules } from "./link.ts";
export { parseModule } from "./parse.ts";
export { printFunction, printModule } from "./print.ts";
export { deserializeModule, serializeModule } from "./serialize.ts";
export { verifyFunction, verifyModule } from "./verify.ts";
