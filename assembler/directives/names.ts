/** Directives that define and declare names. */

import { firstWord, isName, splitOperands } from "../lines.ts";
import { Code, Fault } from "../messages.ts";
import type { Pass } from "../pass.ts";
import type { SymbolKind } from "../symbols.ts";
import { applyBinary, knownNumber, type Value } from "../value.ts";
import {
  type Directive,
  type DirectiveTable,
  nameAndValue,
  operandsOf,
  requireRelocatable,
  type Statement,
} from "./directive.ts";

function defineShown(pass: Pass, name: string, kind: SymbolKind, value: Value): void {
  pass.listing?.showValue(knownNumber(value) ?? value.number);
  pass.define(name, kind, value);
}

function naming(kind: SymbolKind): Directive {
  return {
    ownsLabel: true,
    run(pass, statement): void {
      const { label, operation } = statement;
      if (!label) throw new Fault(Code.MissingSymbol, `'${operation}' needs a name before it`);
      defineShown(pass, label, kind, pass.evaluate(operandsOf(pass, statement, 1, 1)[0]));
    },
  };
}

/** What may follow a variable's name to change it: `=`, `+=` and its kin, `++` and `--`. */
export const ASSIGNMENT = /^(?:(<<|>>|[-+*/%&|^])?=(?!=)(.*)|(\+(?=\+)|-(?=-)).)$/;

function assign(pass: Pass, { label, operands }: Statement): void {
  const [, compound, text = "1", step] = ASSIGNMENT.exec(operands)!;
  const operator = compound ?? step;
  const operand = pass.evaluate(text);
  const value = operator ? applyBinary(operator, pass.symbolValue(label!), operand) : operand;
  defineShown(pass, label!, "variable", value);
}

/** A directive that takes a list of `name` or `name = value`. */
function declaring(declare: (pass: Pass, name: string, value?: Value) => void): Directive {
  return {
    run(pass, statement): void {
      for (const [name, text] of operandsOf(pass, statement).map(nameAndValue)) {
        pass.attempt(() => {
          if (!isName(name)) throw new Fault(Code.IllegalLabel, `'${name}' cannot be a name`, name);
          declare(pass, name, text === undefined ? undefined : pass.evaluate(text));
        });
      }
    },
  };
}

function declareVariable(pass: Pass, name: string, value?: Value): void {
  if (value || !pass.symbols.find(name)) {
    defineShown(pass, name, "variable", value ?? { number: 0 });
  }
}

function declareConstant(pass: Pass, name: string, value?: Value): void {
  if (!value) throw new Fault(Code.MissingArgument, `constant '${name}' needs a value`, name);
  defineShown(pass, name, "constant", value);
}

function declareLocal(pass: Pass, name: string, value?: Value): void {
  if (!pass.symbols.inMacro) throw new Fault(Code.IllegalDirective, "'local' is outside a macro");
  pass.symbols.declareLocal(name);
  if (value) defineShown(pass, name, "variable", value);
}

function declareExternal(pass: Pass, name: string): void {
  const base = { name: pass.symbols.uniqueName(name), offset: 0 };
  pass.define(name, "external", { number: 0, base });
}

function forObjects(directive: Directive): Directive {
  return {
    run(pass, statement): void {
      requireRelocatable(pass, statement);
      directive.run(pass, statement);
    },
  };
}

function openBlock(pass: Pass, statement: Statement): void {
  pass.block.opened = pass.line;
  const [text] = operandsOf(pass, statement, 0, 1);
  if (text !== undefined) pass.block.next = pass.numberOf(text);
  else if (pass.block.next === undefined) {
    pass.report(Code.BlockFromZero, "the first 'cblock' gives no start, so it counts from 0");
  }
}

/** A line between `cblock` and `endc`: names, each with an optional `:size`. */
export function defineBlockNames(pass: Pass, text: string): void {
  for (const entry of splitOperands(text.trim()).filter(Boolean)) {
    const { word, colon, rest } = firstWord(entry) ?? { word: entry, colon: false, rest: "" };
    if (rest !== "" && !colon) {
      throw new Fault(Code.Expected, `expected ',', ':' or 'endc' after '${word}'`, rest);
    }
    const number = pass.block.next ?? 0;
    pass.block.next = number + (rest === "" ? 1 : pass.numberOf(rest)) | 0;
    pass.attempt(() => defineShown(pass, word, "constant", { number }));
  }
}

function closeBlock(pass: Pass): void {
  if (!pass.block.opened) throw new Fault(Code.UnmatchedEndc, "'endc' has no 'cblock'");
  pass.block.opened = undefined;
}

function defineText(pass: Pass, { operands }: Statement): void {
  // Values are taken now, except in a body that may compute them from its parameters.
  const text = /^[^\s(#]+\(/.test(operands) ? operands : pass.substitution.replaceValues(operands);
  const name = firstWord(text)?.word;
  if (!name) throw new Fault(Code.MissingSymbol, "'#define' needs a name");
  const rest = text.slice(name.length);
  const list = /^\(([^()]*)\)/.exec(rest);
  const parameters = list ? splitOperands(list[1].trim()) : undefined;
  const definition = list && parameters?.every(isName)
    ? { parameters, text: rest.slice(list[0].length).trim() }
    : { text: rest.trim() };
  const old = pass.substitution.find(name);
  const unspaced = (text: string): string => text.replace(/\s/g, "");
  if (old && unspaced(old.text) !== unspaced(definition.text)) {
    const hint = (): string => "'#undefine' it first";
    throw new Fault(Code.DuplicateSymbol, `'${name}' already stands for other text`, name, hint);
  }
  pass.substitution.define(name, definition);
}

function undefineText(pass: Pass, { operands }: Statement): void {
  const name = pass.substitution.replaceValues(operands);
  if (pass.substitution.undefine(name)) return;
  pass.report(Code.NotDefinedYet, `'${name}' has no '#define' to undo`, name);
}

export const NAME_DIRECTIVES: DirectiveTable = {
  equ: naming("constant"),
  set: naming("variable"),
  "=": { ownsLabel: true, run: assign },
  variable: declaring(declareVariable),
  constant: declaring(declareConstant),
  local: declaring(declareLocal),
  extern: forObjects(declaring(declareExternal)),
  global: forObjects(
    declaring((pass, name) => pass.exported.set(pass.symbols.uniqueName(name), pass.line)),
  ),
  cblock: { run: openBlock },
  endc: { run: closeBlock },
  "#define": { run: defineText },
  "#undefine": { run: undefineText },
  "#undef": { run: undefineText },
};
