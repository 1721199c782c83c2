/** Runs the front end alone on a text. */

import { Diagnostics } from "../../base/diagnostics.ts";
import { translate } from "../../compiler/front_end.ts";
import { verifyModule } from "../../compiler/ir/mod.ts";
import { DEFAULT_OPTIONS } from "../../compiler/options.ts";
import { preprocess } from "../../compiler/preprocess/mod.ts";
import { loadDevice } from "../../target/devices/mod.ts";
import { assert } from "../support/assert.ts";

export const device = await loadDevice("18F4550");

export function tokensOf(text, options = {}, diagnostics = new Diagnostics()) {
  const target = { ...DEFAULT_OPTIONS, device, ...options };
  return preprocess({ path: "main.c", text }, { target }, diagnostics);
}

/** Gives `{ module, diagnostics }`. A module has passed the verifier. */
export function translateTokens(tokens, options = {}, diagnostics = new Diagnostics()) {
  const request = { objectName: "main.o", options: { ...DEFAULT_OPTIONS, device, ...options } };
  const module = translate(tokens, request, diagnostics);
  if (module) verifyModule(module);
  return { module, diagnostics: diagnostics.all };
}

export function translateText(text, options = {}) {
  const diagnostics = new Diagnostics();
  return translateTokens(tokensOf(text, options, diagnostics), options, diagnostics);
}

export function moduleOf(text, options = {}) {
  const { module, diagnostics } = translateText(text, options);
  assert(module, diagnostics.map(({ text }) => text).join("\n"));
  return module;
}

export function instructionsOf(func) {
  return func.blocks.flatMap((block) => block.instructions);
}
