/** `#pragma interrupt` and `#pragma interruptlow`. */

import type { Location } from "../../base/source.ts";
import type * as Syntax from "../parse/syntax.ts";
import { predeclared } from "./assembly.ts";
import type { Checker } from "./checker.ts";
import type { ObjectEntity } from "./tree.ts";

/** What the compiler saves when it has to, and `nosave=` may therefore name. */
// deno-fmt-ignore
const MANAGED: ReadonlySet<string> = new Set([
  "FSR0", "TBLPTR", "TBLPTRU", "TABLAT", "PCLATH", "PCLATU", "PROD", ".tmpdata", "MATH_DATA",
  "__RETVAL0", "WREG", "BSR", "STATUS",
]);
const SHADOWED: ReadonlySet<string> = new Set(["WREG", "BSR", "STATUS"]);
/** Restoring one of these from a copy would wreck the stack or the return. */
const UNSAVABLE = /^(FSR[12]|PCL?)$/;

export function checkInterrupt(
  c: Checker,
  pragma: Syntax.InterruptDirective,
  location: Location,
): void {
  if (c.function) {
    return c.report(1208, location, "an interrupt pragma cannot be inside a function");
  }
  c.deferred.push(() => {
    const { name, priority, tmpSection = `${name}_tmp` } = pragma;
    const entity = c.globals.get(name);
    if (entity?.kind === "object") return c.report(1106, location, `'${name}' is not a function`);
    if (!entity?.definition) {
      const text = `interrupt handler '${name}' is not defined in this file`;
      return c.report(1211, location, text, entity ? undefined : c.suggest(name, "value"));
    }
    const { definition } = entity;
    if (definition.parameters.length > 0) {
      c.report(1107, location, `interrupt handler '${name}' cannot have parameters`);
    }
    if (definition.result.kind !== "void") {
      c.report(1108, location, `interrupt handler '${name}' cannot return a value`);
    }
    entity.firstUse ??= location;
    definition.interrupt = {
      priority,
      tmpSection,
      save: pragma.save.flatMap((item) => saved(c, item)),
      nosave: pragma.nosave.flatMap((item) => unsaved(c, pragma, item)),
    };
  });
}

function saved(c: Checker, { kind, name, location }: Syntax.SavedItem): (ObjectEntity | string)[] {
  if (UNSAVABLE.test(name)) {
    c.report(1019, location, `'${name}' belongs to the compiler, and cannot be in 'save='`);
    return [];
  }
  if (MANAGED.has(name)) {
    c.report(2074, location, `'${name}' is saved whenever it has to be, without 'save='`);
    if (SHADOWED.has(name) || name === "__RETVAL0") return [];
  }
  if (kind === "section") return [name];
  const entity = c.globals.get(name) ?? predeclared(c, name, location);
  if (entity?.kind === "object") return [entity];
  c.report(
    1210,
    location,
    `'${name}' in 'save=' is not a declared variable`,
    c.suggest(name, "value"),
  );
  return [];
}

function unsaved(
  c: Checker,
  { priority, save }: Syntax.InterruptDirective,
  { name, location }: Syntax.SavedItem,
): string[] {
  if (save.some((item) => item.name === name)) {
    c.report(1228, location, `'${name}' is in both 'save=' and 'nosave='`);
  } else if (!MANAGED.has(name)) {
    c.report(2077, location, `'${name}' is not saved unless asked for, so 'nosave=' does nothing`);
  } else if (priority === "high" && SHADOWED.has(name)) {
    c.report(2076, location, `the hardware saves '${name}' for a high-priority interrupt`);
  } else {
    return [name === "__RETVAL0" ? "MATH_DATA" : name];
  }
  return [];
}
