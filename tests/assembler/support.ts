/** Assembling text in memory, with ours and with gpasm. */

import { assemble } from "../../assembler/mod.ts";
import { Diagnostics } from "../../base/diagnostics.ts";
import { decodeSource } from "../../base/source.ts";
import { parseHex } from "../../target/hex.ts";
import { imageOf } from "../../target/image.ts";
import { assert, assertEquals } from "../support/assert.ts";
import { runProgram } from "../support/judges.ts";

export function programText(name) {
  return Deno.readTextFileSync(new URL(`programs/${name}.asm`, import.meta.url));
}

/** Gives the assembly, if there is one, and `diagnostics`. `options.files` can be included. */
export async function tryAssembling(text, { files = {}, ...options } = {}) {
  const diagnostics = new Diagnostics();
  const assembly = await assemble({ path: "test.asm", text }, {
    objectName: "test.o",
    mode: "absolute",
    findInclude: (path) => Object.hasOwn(files, path) ? { path, text: files[path] } : undefined,
    ...options,
  }, diagnostics);
  return { ...assembly, diagnostics: diagnostics.all };
}

export async function objectOf(text, options) {
  const { object, diagnostics } = await tryAssembling(text, options);
  assert(object, diagnostics.map(({ location, text }) => `${location?.line}: ${text}`).join("\n"));
  return object;
}

/** An image's bytes by address. */
export function bytesOf(image) {
  return new Map(
    image.flatMap(({ address, data }) => Array.from(data, (byte, at) => [address + at, byte])),
  );
}

export async function assembledBytes(text, options) {
  return bytesOf(imageOf(await objectOf(text, options)));
}

export function hexFileBytes(path) {
  return bytesOf(parseHex(decodeSource(path, Deno.readFileSync(path))));
}

export function runOrFail(program, args, cwd) {
  const { code, stdout, stderr } = runProgram(program, args, { cwd });
  assertEquals(code, 0, stdout + stderr);
}

export function gpasmBytes(folder, text, ...flags) {
  Deno.writeTextFileSync(`${folder}/judged.asm`, text);
  runOrFail("gpasm", ["-w2", ...flags, "judged.asm"], folder);
  return hexFileBytes(`${folder}/judged.hex`);
}
