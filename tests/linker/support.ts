/** Objects, scripts and links made by hand. */

import { Diagnostics } from "../../base/diagnostics.ts";
import { link, parseScript } from "../../linker/mod.ts";
import { assertEquals } from "../support/assert.ts";

export const SCRIPT = `
CODEPAGE   NAME=page      START=0x0      END=0x7FFF
CODEPAGE   NAME=config    START=0x300000 END=0x30000D PROTECTED
ACCESSBANK NAME=accessram START=0x0      END=0x5F
DATABANK   NAME=gpr0      START=0x60     END=0xFF
DATABANK   NAME=gpr1      START=0x100    END=0x1FF
DATABANK   NAME=gpr2      START=0x200    END=0x2FF
DATABANK   NAME=gpr3      START=0x300    END=0x3FF
DATABANK   NAME=usb       START=0x400    END=0x4FF    PROTECTED
ACCESSBANK NAME=accesssfr START=0xF60    END=0xFFF    PROTECTED
`;

export function scriptOf(text, options = {}) {
  const diagnostics = new Diagnostics();
  const script = parseScript([{ path: "a.lkr", text }], options, diagnostics);
  assertEquals(diagnostics.all, []);
  return script;
}

/** `contents` is a size or a list of words. */
export function section(name, kind, contents, attributes = {}) {
  const words = Array.isArray(contents);
  const size = words ? 2 * contents.length : contents;
  const data = words
    ? new Uint8Array(Uint16Array.from(contents).buffer)
    : new Uint8Array(kind === "udata" ? 0 : size);
  return {
    name,
    kind,
    access: false,
    overlay: false,
    size,
    data,
    relocations: [],
    lines: [],
    ...attributes,
  };
}

export function symbol(name, section = "undefined", value = 0, attributes = {}) {
  return { name, section, value, binding: "external", ...attributes };
}

/** Each reference is `[offset, type, symbol or undefined name, addend]`. */
export function referring(from, ...references) {
  for (const [offset, type, target, addend = 0] of references) {
    from.relocations.push({ offset, type, symbol: target.name ? target : symbol(target), addend });
  }
  return from;
}

export function object(name, sections, symbols = [], attributes = {}) {
  const used = sections.flatMap(({ relocations }) => relocations.map(({ symbol }) => symbol));
  const all = [...new Set([...symbols, ...used])];
  return { name, extended: false, linked: false, sections, symbols: all, ...attributes };
}

export function tryLink(objects, text = SCRIPT, options = {}) {
  const diagnostics = new Diagnostics();
  const script = scriptOf(text);
  const program = link(objects, { name: "a.cof", script, ...options }, diagnostics);
  const find = (name) => program.sections.find((section) => section.name === name);
  return {
    program,
    script,
    diagnostics: diagnostics.all,
    /** Every diagnostic, with its place and hint. */
    messages: diagnostics.all.map(({ severity, text, location, hint }) =>
      `${location?.file.path}:${location?.line}:${severity}: ${text} | ${hint}`
    ).join("\n"),
    find,
    addressOf: (name) => find(name).address,
    wordsOf: (name) => [...new Uint16Array(find(name).data.slice().buffer)],
  };
}

export function mustLink(objects, text, options) {
  const result = tryLink(objects, text, options);
  assertEquals(result.messages, "");
  return result;
}
