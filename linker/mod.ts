/** The linker: scripts, placement, relocation, the map, and changes to libraries. */

export { findMembers, memberFileName, withMembers } from "./librarian.ts";
export { link, type LinkOptions, planRam } from "./link.ts";
export { renderMap, renderSections } from "./map.ts";
export { type Linkage, linkageOf } from "./linkage.ts";
export { type MemoryUse, memoryUse } from "./memory_use.ts";
export { parseScript, parseScriptNumber, type ScriptOptions } from "./parse_script.ts";
export { type LinkerScript, openFlash, type Region, reserve } from "./script.ts";
