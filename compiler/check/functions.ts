/** Function definitions: their parameters, and what is special about `main`. */

import type * as Syntax from "../parse/syntax.ts";
import { type Checker, type FunctionState, newObject, type Scope } from "./checker.ts";
import { convert } from "./conversions.ts";
import { declareFunction } from "./declarations.ts";
import { declaredType, parameterType } from "./declarators.ts";
import { constantOf } from "./fold.ts";
import { requireSize } from "./objects.ts";
import { placeOf, valueOf } from "./places.ts";
import { specifiedType, storageClass } from "./specifiers.ts";
import { checkItems } from "./statements.ts";
import type { Expression, FunctionBody, FunctionEntity, ObjectEntity } from "./tree.ts";
import {
  type FunctionType,
  INT,
  isComplete,
  isScalar,
  sizeOf,
  spell,
  unqualified,
  VOID,
} from "./types.ts";

export function checkFunction(c: Checker, syntax: Syntax.FunctionDefinition): void {
  const { specifiers, declarator, location } = syntax;
  const name = declarator.name!;
  const storage = storageClass(c, specifiers);
  if (storage === "typedef") c.report(1100, location, "a typedef cannot have a body");
  const type = declaredType(c, specifiedType(c, specifiers), declarator);
  if (type.kind !== "function") return;
  const prototypeScope = type.parameters && c.lastPrototypeScope;
  const entity = declareFunction(c, { name, type, location, storage }, specifiers.inline);
  if (entity.definition) c.report(1504, location, `function '${name}' is defined twice`);
  if (type.result.kind === "record" && !isComplete(type.result)) {
    c.report(1165, location, `'${name}' returns '${spell(type.result)}', which is not defined`);
  }
  const isMain = name === "main" && entity.linkage === "external";
  const body: FunctionBody = {
    parameters: [],
    locals: [],
    statements: [],
    end: syntax.body.end,
    result: isMain && type.result.kind !== "record" ? INT : type.result,
    section: c.sections.program("code"),
    tmpSection: c.sections.tmpSection,
  };
  entity.location = location;
  entity.definition = body;
  c.functions.push(entity);

  const labels = new Map([...syntax.labels].map((name) => [name, { name }]));
  const state: FunctionState = { entity, body, labels, placedLabels: new Set() };
  c.function = state;
  c.inScope(undefined, () => {
    const list = declarator.derivations.at(-1) as Syntax.FunctionDerivation;
    const parameters = prototypeScope
      ? prototypeParameters(c, type, list, prototypeScope)
      : oldStyleParameters(c, list, syntax.oldStyleDeclarations);
    const repeated = new Set(parameters).size < parameters.length;
    if (repeated) c.report(1505, location, `two parameters of '${name}' have the same name`);
    if (isMain) receiveNothing(c, entity, parameters);
    else parameters.forEach((object, index) => receive(c, entity, object, index));
    checkItems(c, syntax.body.items, body.statements);
  });
  c.function = undefined;
}

/** Reopens the scope of the parameter list as that of the body. */
function prototypeParameters(
  c: Checker,
  type: FunctionType,
  list: Syntax.FunctionDerivation,
  { names, tags }: Scope,
): ObjectEntity[] {
  for (const [name, binding] of names) c.scope.names.set(name, binding);
  for (const [tag, tagged] of tags) c.scope.tags.set(tag, tagged);
  return type.parameters!.map((parameter, index) => {
    const { name, location } = list.parameters![index].declarator;
    const object = name === undefined ? undefined : names.get(name);
    if (object?.kind === "object") return object;
    c.report(1154, location, `parameter ${index + 1} needs a name`);
    return newObject("", parameter.type, location, "auto");
  });
}

function oldStyleParameters(
  c: Checker,
  { names }: Syntax.FunctionDerivation,
  declarations: readonly Syntax.Declaration[],
): ObjectEntity[] {
  if (names.length > 0 && !c.dialect.iso) {
    const hint = "declare each parameter's type inside the parentheses";
    c.report(1302, names[0].location, "an old-style function definition needs --iso", hint);
  }
  for (const { specifiers, declarators } of declarations) {
    for (const { declarator } of declarators) {
      if (!names.some(({ text }) => text === declarator.name)) {
        c.report(1100, declarator.location, `'${declarator.name}' is not a parameter`);
      }
      parameterType(c, { specifiers, declarator });
    }
  }
  return names.map(({ text: name, location }) => {
    const declared = c.scope.names.get(name);
    if (declared?.kind === "object") return declared;
    const object = newObject(name, INT, location, "auto");
    c.scope.names.set(name, object);
    return object;
  });
}

function receive(c: Checker, entity: FunctionEntity, object: ObjectEntity, index: number): void {
  const { type, location } = object;
  requireSize(c, object, false);
  object.owner = entity.name;
  // The callers of an old-style function pass what its prototype says, or else promoted values.
  const promoted = type.kind === "integer" && type.size === 1 ? INT : type;
  const passed = entity.type.parameters?.[index]?.type ?? promoted;
  const passing = c.dialect.passing(passed, entity.type, index);
  if (sizeOf(passed) === sizeOf(type)) {
    entity.definition!.parameters.push({ object, passing });
    return;
  }
  const incoming = newObject("", passed, location, "auto");
  entity.definition!.parameters.push({ object: incoming, passing });
  addLocal(entity.definition!, object, valueOf(c, placeOf(c, incoming, location)));
}

/** The start-up code passes no arguments to `main`, so any parameters are locals that hold 0. */
function receiveNothing(c: Checker, main: FunctionEntity, parameters: ObjectEntity[]): void {
  const { type: { result }, location } = main;
  const isUsual = result.kind === "void" || result.kind === "integer" && result.size === INT.size;
  if (!isUsual || parameters.length > 0 && !c.dialect.iso) {
    c.tolerate(1157, location, "'main' should be 'void main(void)' or 'int main(void)'");
  }
  for (const object of parameters) {
    if (isScalar(object.type)) addLocal(main.definition!, object, constantOf(0, INT, location));
  }
}

function addLocal(body: FunctionBody, object: ObjectEntity, given: Expression): void {
  const { location } = object;
  const parts = [{ offset: 0, value: convert(given, unqualified(object.type)) }];
  const expression: Expression = { kind: "initialize", type: VOID, location, object, parts };
  body.locals.push(object);
  body.statements.push({ kind: "evaluate", location, expression });
}
