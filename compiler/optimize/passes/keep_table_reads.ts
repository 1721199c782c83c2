/**
 * Bootloaders aim an erase or write by reading program memory and ignoring the result, for the sake
 * of what it leaves in TBLPTR. Marks such reads volatile: those whose value is unused in the source,
 * and all in a function that works the flash controller.
 *
 * Needs: the front end's output, before anything is removed.
 */

import type { Func, Load } from "../../ir/ir.ts";
import { countUses, forEachUser } from "../../ir/references.ts";
import { registerNameOf } from "../analysis/care.ts";

const FLASH_REGISTER = /^(EECON[12]|TBLPTR[LHU]?|TABLAT)$/;

export function keepTableReads(func: Func): void {
  const reads: Load[] = [];
  forEachUser(func, (user) => {
    if (user.op === "load" && user.space === "rom") reads.push(user);
  });
  if (reads.length === 0) return;
  let worksFlash = false;
  forEachUser(func, ({ args }) => {
    worksFlash ||= args.some((arg) => FLASH_REGISTER.test(registerNameOf(arg)));
  });
  const uses = countUses(func);
  for (const read of reads) read.volatile ||= worksFlash || !uses.has(read);
}
