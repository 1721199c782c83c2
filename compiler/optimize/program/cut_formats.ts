/**
 * Cuts `printf` to the formats that the program uses. The library's formatter tests the bits of one
 * constant; this sets it, and folding removes the rest.
 *
 * Needs: the whole program, before the constant is folded or any of the family is inlined.
 */

import { byteString } from "../../../base/source.ts";
import type { Module, Value } from "../../ir/ir.ts";
import {
  DEFAULT_FORMAT_FEATURES,
  FORMAT_ARGUMENT,
  FORMAT_FEATURES,
  FORMAT_FEATURES_SYMBOL,
  formatFeatures,
} from "../../library_names.ts";
import { isOp } from "../edit/emitter.ts";
import type { Survey } from "./survey.ts";

export function cutFormats(survey: Survey): void {
  const { module, graph } = survey;
  const variable = module.variables.get(FORMAT_FEATURES_SYMBOL);
  if (variable?.linkage !== "weak" || !variable.initial) return;
  const formats = new Set<Value | undefined>();
  for (const [name, position] of FORMAT_ARGUMENT) {
    const func = module.functions.get(name);
    if (func?.linkage !== "weak") continue;
    if (survey.isOpen(func)) formats.add(undefined);
    for (const { caller, call } of graph.callsTo(func)) {
      const onlyPassesItOn = caller.linkage === "weak" && FORMAT_ARGUMENT.has(caller.name);
      if (!onlyPassesItOn) formats.add(call.args[position + 1]);
    }
  }

  let features = 0;
  let unknown: number | undefined;
  for (const format of formats) {
    if (format && (isOp(format, "phi") || isOp(format, "zext") || isOp(format, "trunc"))) {
      for (const arg of format.args) formats.add(arg);
      continue;
    }
    const text = format && textAt(format, survey);
    features |= text === undefined ? unknown ??= anyFeatures(module) : formatFeatures(text);
  }
  variable.initial.bytes = Uint8Array.of(features, features >> 8);
}

/** An unknown format may use all that C18 has, and floats too if any text in the program does. */
function anyFeatures({ variables }: Module): number {
  const printsFloats = [...variables.values()].some(({ initial, linkage, literal }) =>
    linkage !== "weak" && initial &&
    byteString(initial.bytes).split("\0").some((text) =>
      (literal || /^[\t-~]*$/.test(text)) && formatFeatures(text) & FORMAT_FEATURES.FLOAT
    )
  );
  return DEFAULT_FORMAT_FEATURES | (printsFloats ? FORMAT_FEATURES.FLOAT : 0);
}

function textAt(address: Value, survey: Survey): string | undefined {
  if (address.kind !== "symbol") return undefined;
  const variable = survey.module.variables.get(address.name);
  const contents = variable?.literal ? variable.initial : survey.contentsOf(address.name, "rom");
  return contents && byteString(contents.bytes.subarray(address.offset));
}
