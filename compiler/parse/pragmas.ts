/** `#pragma` lines. Each is parsed apart, and takes effect before the next declaration. */

import { didYouMean } from "../../base/suggest.ts";
import type { SectionKind } from "../../target/object.ts";
import type { Token } from "../preprocess/token.ts";
import { conditionalExpression } from "./expressions.ts";
import { Parser } from "./parser.ts";
import type {
  ConfigDirective,
  Directive,
  InterruptDirective,
  Pragma,
  SavedItem,
  SectionDirective,
} from "./syntax.ts";

const DIRECTIVES: ReadonlyMap<string, (p: Parser) => Directive> = new Map(Object.entries({
  code: (p: Parser) => section(p, "code"),
  romdata: (p: Parser) => section(p, "romdata"),
  udata: (p: Parser) => section(p, "udata"),
  idata: (p: Parser) => section(p, "idata"),
  interrupt: (p: Parser) => interrupt(p, "high"),
  interruptlow: (p: Parser) => interrupt(p, "low"),
  tmpdata: (p: Parser): Directive => ({ kind: "tmpdata", name: optionalWord(p) }),
  varlocate,
  config,
  verbatim: (): Directive => ({ kind: "verbatim" }),
}));

/** The pragmas that the parser has passed since it last asked. */
export function pendingPragmas(outer: Parser): Pragma[] {
  const pragmas: Pragma[] = [];
  for (let line = outer.takePragma(); line; line = outer.takePragma()) {
    const result = new Parser(line.tokens, outer.reporter).recovering(pragma);
    if (result?.kind === "pragma") pragmas.push(result);
  }
  return pragmas;
}

function pragma(p: Parser): Pragma | undefined {
  if (p.atEnd) return undefined;
  const { text, location } = p.next();
  const parse = DIRECTIVES.get(text);
  if (!parse) {
    const hint = didYouMean(text, DIRECTIVES.keys());
    p.reporter.report(2002, location, `unknown pragma '${text}' is ignored`, hint);
    return undefined;
  }
  const directive = parse(p);
  if (!p.atEnd) {
    const rest = `'${p.token.text}' and what follows it in '#pragma ${text}' is ignored`;
    p.reporter.tolerate(1013, p.token.location, rest);
  }
  return { kind: "pragma", location, directive };
}

function optionalWord(p: Parser): string | undefined {
  return p.token.kind === "identifier" ? p.next().text : undefined;
}

function section(p: Parser, sectionKind: SectionKind): SectionDirective {
  const result: SectionDirective = { kind: "section", sectionKind, access: false, overlay: false };
  const inRam = sectionKind === "udata" || sectionKind === "idata";
  while (p.at("overlay") || inRam && p.at("access")) {
    const { text, location } = p.next();
    const attribute = text === "access" ? "access" : "overlay";
    if (result[attribute]) p.reporter.report(1014, location, `'${text}' is given twice`);
    result[attribute] = true;
  }
  result.name = optionalWord(p);
  if (result.name && p.accept("=")) result.address = conditionalExpression(p);
  return result;
}

function interrupt(p: Parser, priority: "high" | "low"): InterruptDirective {
  const name = optionalWord(p) ?? refuse(p, 1018, "the pragma must name a function");
  const result: InterruptDirective = { kind: "interrupt", priority, name, save: [], nosave: [] };
  if (!atSaveClause(p)) result.tmpSection = optionalWord(p);
  while (atSaveClause(p)) {
    const list = p.next().text === "save" ? result.save : result.nosave;
    p.next();
    do list.push(savedItem(p)); while (p.accept(",") && !atSaveClause(p));
  }
  return result;
}

function atSaveClause(p: Parser): boolean {
  return (p.at("save") || p.at("nosave")) && p.peek().text === "=";
}

function savedItem(p: Parser): SavedItem {
  const { location } = p.token;
  const name = optionalWord(p) ?? refuse(p, 1017, 'expected a symbol or section("name")');
  if (name !== "section" || !p.accept("(")) return { kind: "symbol", location, name };
  if (p.token.kind !== "string") p.expected("a section's name in quotes");
  const item: SavedItem = { kind: "section", location, name: unquoted(p.next()) };
  p.expect(")");
  return item;
}

function varlocate(p: Parser): Directive {
  const place = p.token.kind === "string" ? unquoted(p.next()) : conditionalExpression(p);
  const names: string[] = [];
  do names.push(p.name("a variable's name").text); while (p.accept(","));
  return { kind: "varlocate", place, names };
}

function config(p: Parser): ConfigDirective {
  const settings: ConfigDirective["settings"] = [];
  do {
    const name = configWord(p, "a setting's name");
    p.expect("=");
    settings.push({ name, value: configWord(p, "the setting's value") });
    p.accept(",");
  } while (!p.atEnd && !p.at(";"));
  return { kind: "config", settings };
}

function configWord(p: Parser, what: string): Token {
  return p.token.kind === "identifier" || p.token.kind === "number" ? p.next() : p.expected(what);
}

function unquoted({ text }: Token): string {
  return text.slice(1, -1);
}

function refuse(p: Parser, code: number, text: string): never {
  p.reporter.report(code, p.token.location, text);
  p.abandon();
}
