/** Directives that steer the assembler itself: the part, the radix, messages and the listing. */

import { HEX_FORMATS } from "../../target/hex.ts";
import { splitOperands } from "../lines.ts";
import { literalValue, quotedText } from "../literals.ts";
import { Code, Fault, severityOf } from "../messages.ts";
import type { ErrorLevel, Radix } from "../options.ts";
import type { MemoryLimits, Pass } from "../pass.ts";
import { type Directive, type DirectiveTable, operandsOf, type Statement } from "./directive.ts";

function radixNamed(name: string): Radix | undefined {
  return /^hex/i.test(name) ? 16 : /^dec/i.test(name) ? 10 : /^oct/i.test(name) ? 8 : undefined;
}

function setRadix(pass: Pass, name: string): void {
  const radix = radixNamed(name);
  if (!radix) pass.report(Code.UnknownRadix, `'${name}' is not hex, dec or oct; hex is used`, name);
  pass.radix = radix ?? 16;
}

function setErrorLevel(pass: Pass, text: string): void {
  if (/^[012]$/.test(text)) {
    pass.reporter.level = Number(text) as ErrorLevel;
    return;
  }
  const code = /^[-+]\s*\d{3,4}$/.test(text) ? Number(text.slice(1)) : undefined;
  if (code === undefined) pass.report(Code.UnknownMessage, `'${text}' names no message`, text);
  else if (severityOf(code) === "error") pass.report(Code.ErrorsStay, "errors cannot be hidden");
  else pass.reporter.switches.set(code, text[0] === "+");
}

function setHexFormat(pass: Pass, name: string): void {
  pass.hexFormat = HEX_FORMATS.find((format) => format === name.toUpperCase());
  if (!pass.hexFormat) throw new Fault(Code.IllegalArgument, `'${name}' is no hex format`, name);
}

function ignore(): void {}

/** The listing is not cut into pages or columns, so the options for those do nothing. */
const LIST_OPTIONS: Readonly<Record<string, (pass: Pass, value: string) => void>> = {
  p: (pass, name) => pass.selectProcessor(name),
  pe(pass, name): void {
    pass.extended = true;
    pass.selectProcessor(name);
  },
  r: setRadix,
  w: setErrorLevel,
  f: setHexFormat,
  b: (pass, width) => pass.listing?.setTabWidth(literalValue(width || "8", 10)),
  x: (pass, state) => pass.listing?.configure({ expandMacros: /^on$/i.test(state) }),
  st: (pass, state) => pass.listing?.configure({ symbolTable: /^on$/i.test(state) }),
  mm: (pass, state) => pass.listing?.configure({ memoryMap: /^on$/i.test(state) }),
  c: ignore,
  n: ignore,
  l: ignore,
  t: ignore,
  free: ignore,
  fixed: ignore,
  wrap: ignore,
  nowrap: ignore,
};

function list(pass: Pass, { operands }: Statement): void {
  if (operands === "") pass.listing?.configure({ enabled: true });
  for (const [, name, value = ""] of operands.matchAll(/([^\s,=]+)(?:\s*=\s*([^\s,]*))?/g)) {
    const option = name.toLowerCase();
    if (Object.hasOwn(LIST_OPTIONS, option)) pass.attempt(() => LIST_OPTIONS[option](pass, value));
    else pass.report(Code.ExtraArguments, `'list' has no option '${name}'`, name);
  }
}

function saying(code: number): Directive {
  return {
    run(pass, { operands }): void {
      pass.report(code, pass.substitution.replaceValues(quotedText(operands) ?? operands));
    },
  };
}

function withOperand(use: (pass: Pass, text: string) => void): Directive {
  return { run: (pass, statement) => use(pass, operandsOf(pass, statement, 1, 1)[0]) };
}

function highestAddress(memory: "ram" | "rom"): Directive {
  return withOperand((pass, text) => {
    const limits: MemoryLimits = { last: pass.numberOf(text), bad: [] };
    Object.assign(pass[memory], limits);
  });
}

function missingAddresses(memory: "ram" | "rom"): Directive {
  return {
    run(pass, statement): void {
      for (const range of operandsOf(pass, statement)) {
        const [start = 0, last = start] = splitOperands(range, "-").map((end) =>
          pass.numberOf(end)
        );
        pass[memory].bad.push({ start, end: last + 1 });
      }
    },
  };
}

const heading: Directive = {
  run: (pass, { operands }) => pass.listing?.addHeading(quotedText(operands) ?? operands),
};

export const SETTING_DIRECTIVES: DirectiveTable = {
  list: { run: list },
  nolist: { run: (pass) => pass.listing?.configure({ enabled: false }) },
  expand: { run: (pass) => pass.listing?.configure({ expandMacros: true }) },
  noexpand: { run: (pass) => pass.listing?.configure({ expandMacros: false }) },
  title: heading,
  subtitle: heading,
  subtitl: heading,
  stitle: heading,
  page: { run: ignore },
  space: { run: ignore },
  processor: withOperand((pass, name) => pass.selectProcessor(name)),
  radix: withOperand(setRadix),
  errorlevel: {
    run: (pass, statement) =>
      operandsOf(pass, statement).forEach((text) => setErrorLevel(pass, text)),
  },
  error: saying(Code.UserError),
  messg: saying(Code.UserMessage),
  __maxram: highestAddress("ram"),
  __badram: missingAddresses("ram"),
  __maxrom: highestAddress("rom"),
  __badrom: missingAddresses("rom"),
};
