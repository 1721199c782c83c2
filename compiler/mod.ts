/** The code generator's interface. */

import { type Diagnostics, InputError } from "../base/diagnostics.ts";
import type { ObjectFile } from "../target/object.ts";
import type { Module } from "./ir/ir.ts";
import type { CompileOptions } from "./options.ts";
import type { ProgramContext, StackUse } from "./program_context.ts";

export function compileObject(
  _module: Module,
  _options: CompileOptions,
  _diagnostics: Diagnostics,
): ObjectFile {
  throw new InputError("code generation is not implemented");
}

export function compileProgram(
  _modules: Module[],
  _context: ProgramContext,
): Promise<{ object: ObjectFile; stackUse: StackUse; stackSize?: number }> {
  throw new InputError("code generation is not implemented");
}
