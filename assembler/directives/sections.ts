/** Directives that say where things go, and those that select a bank. */

import { hex } from "../../base/hex_digits.ts";
import { encode } from "../../target/encoding.ts";
import { INSTRUCTIONS } from "../../target/instructions.ts";
import type { SectionKind } from "../../target/object.ts";
import { codeSection } from "../instruction.ts";
import { Code } from "../messages.ts";
import type { Pass } from "../pass.ts";
import { numberOf } from "../value.ts";
import {
  type Directive,
  type DirectiveTable,
  nonNegative,
  operandsOf,
  requireRelocatable,
  type Statement,
} from "./directive.ts";

interface Traits {
  readonly access?: boolean;
  readonly overlay?: boolean;
  readonly packed?: boolean;
}

function section(kind: SectionKind, { access, overlay, packed }: Traits = {}): Directive {
  return {
    ownsLabel: true,
    run(pass, statement): void {
      if (packed && !pass.relocatable) return origin(pass, statement, packed);
      requireRelocatable(pass, statement);
      const [text] = operandsOf(pass, statement, 0, 1);
      const aligned = kind === "code" && !packed;
      const address = text === undefined ? undefined : startAddress(pass, text, aligned);
      const name = statement.label ?? `.${statement.operation}`;
      const header = { name, kind, address, access: !!access, overlay: !!overlay };
      pass.output.open(header, pass.line, packed);
    },
  };
}

function startAddress(pass: Pass, text: string, aligned: boolean): number {
  const address = nonNegative(pass, text);
  if (!aligned || address % 2 === 0) return address;
  const hint = (): string => "'code_pack' can start anywhere";
  pass.report(Code.OddOrigin, `code cannot start at the odd address ${hex(address)}`, text, hint);
  return address + 1;
}

function origin(pass: Pass, statement: Statement, packed = false): void {
  const address = startAddress(pass, operandsOf(pass, statement, 1, 1)[0], !packed);
  pass.output.openAt(address, pass.line, packed);
  pass.listing?.showAddress(address);
  if (statement.label) pass.defineLabel(statement.label);
}

function selectBank(pass: Pass, statement: Statement): void {
  const section = codeSection(pass);
  // A `#define` that names a register and its bit is often given whole.
  const value = pass.evaluate(operandsOf(pass, statement, 1, 2)[0]);
  const relocated = value.base && !value.part;
  if (relocated) pass.relocate(section, 0, "BANKSEL", value);
  const [word] = encode(INSTRUCTIONS.MOVLB, [relocated ? 0 : numberOf(value) >> 8]);
  pass.emit(section, [word, word >> 8]);
}

const needless: Directive = {
  run: (pass, { operation }) =>
    pass.report(Code.NoSelectionNeeded, `a PIC18 needs no '${operation}', so it gives no code`),
};

export const SECTION_DIRECTIVES: DirectiveTable = {
  code: section("code"),
  code_pack: section("code", { packed: true }),
  udata: section("udata"),
  udata_acs: section("udata", { access: true }),
  udata_shr: section("udata", { access: true }),
  udata_ovr: section("udata", { overlay: true }),
  access_ovr: section("udata", { access: true, overlay: true }),
  idata: section("idata"),
  idata_acs: section("idata", { access: true }),
  org: { ownsLabel: true, run: origin },
  banksel: { run: selectBank },
  bankisel: needless,
  pagesel: needless,
  pageselw: needless,
};
