/**
 * Cuts `printf` to the formats that the program uses. The library's formatter tests the bits of one
 * constant; this sets it, and folding removes the rest.
 *
 * Needs: the whole program, before the constant is folded or any of the family is inlined.
 */

import { byteString } from "../../../base/source.ts";
import type { Value } from "../../ir/ir.ts";
import {
  DEFAULT_FORMAT_FEATURES,
  FORMAT_ARGUMENT,
  FORMAT_FEATURES_SYMBOL,
  formatFeatures,
} from "../../library_names.ts";
import { isOp } from "../edit/emitter.ts";
import type { Survey } from "./survey.ts";

export function cutFormats(survey: Survey): void {
  const { module, graph } = survey;
  const variable = module.variables.get(FORMAT_FEATURES_SYMBOL);
  if (variable?.linkage !== "weak" || !variable.initial) return;
  let features = 0;
  for (const [name, position] of FORMAT_ARGUMENT) {
    const func = module.functions.get(name);
    if (func?.linkage !== "weak") continue;
    if (survey.isOpen(func)) {
      features |= DEFAULT_FORMAT_FEATURES;
    }
    for (const { caller, call } of graph.callsTo(func)) {
      const onlyPassesItOn = caller.linkage === "weak" && FORMAT_ARGUMENT.has(caller.name);
      if (!onlyPassesItOn) features |= featuresOf(call.args[position + 1], survey);
    }
  }
  variable.initial.bytes = Uint8Array.of(features, features >> 8);
}

function featuresOf(format: Value | undefined, survey: Survey): number {
  let features = 0;
  const sources = new Set([format]);
  for (const source of sources) {
    if (source && (isOp(source, "phi") || isOp(source, "zext") || isOp(source, "trunc"))) {
      for (const arg of source.args) sources.add(arg);
      continue;
    }
    const text = source && textAt(source, survey);
    features |= text === undefined ? DEFAULT_FORMAT_FEATURES : formatFeatures(text);
  }
  return features;
}

function textAt(address: Value, survey: Survey): string | undefined {
  if (address.kind !== "symbol") return undefined;
  const variable = survey.module.variables.get(address.name);
  const contents = variable?.literal ? variable.initial : survey.contentsOf(address.name, "rom");
  return contents && byteString(contents.bytes.subarray(address.offset));
}
