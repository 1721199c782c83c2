/**
 * The syntax tree: what was written, with no meaning attached.
 *
 * Forms that programs repeat without bound (`else if`, runs of labels) are lists, and chains of
 * binary operators lean left, so that every later stage can walk them without recursion.
 */

import type { Location } from "../../base/source.ts";
import type { InstructionSpec } from "../../target/instructions.ts";
import type { SectionKind } from "../../target/object.ts";
import type { Token } from "../preprocess/token.ts";

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly location: Location;
}

export type Expression =
  | Node<"name" | "number" | "character"> & { text: string }
  | Node<"string"> & { pieces: string[] }
  | Node<"unary"> & { operator: string; operand: Expression }
  | Increment
  | Binary
  | Assignment
  | Conditional
  | Node<"cast"> & { type: TypeName; operand: Expression }
  | Node<"sizeofType"> & { type: TypeName }
  | Node<"sizeofValue"> & { operand: Expression }
  | Node<"index"> & { array: Expression; index: Expression }
  | Member
  | Call
  | CompoundLiteral;

export type Increment = Node<"increment"> & {
  operator: string;
  postfix: boolean;
  operand: Expression;
};
/** `&&`, `||` and the comma included. */
export type Binary = Node<"binary"> & { operator: string; left: Expression; right: Expression };
export type Assignment = Node<"assignment"> & {
  operator: string;
  left: Expression;
  right: Expression;
};
export type Conditional = Node<"conditional"> & {
  test: Expression;
  ifTrue: Expression;
  ifFalse: Expression;
};
export type Member = Node<"member"> & { record: Expression; arrow: boolean; name: string };
export type Call = Node<"call"> & { callee: Expression; args: Expression[] };
export type CompoundLiteral = Node<"compoundLiteral"> & { type: TypeName; list: InitializerList };

export type Initializer = Expression | InitializerList;
export type InitializerList = Node<"list"> & { items: InitializerItem[] };

export interface InitializerItem {
  designators: Designator[];
  value: Initializer;
}

export type Designator = { member: Token } | { index: Expression };

export interface Specifiers {
  readonly location: Location;
  readonly storage: string[];
  readonly qualifiers: string[];
  /** Keywords such as `unsigned` and `long`. */
  readonly typeWords: string[];
  readonly namedTypes: (TypedefName | RecordSpecifier | EnumSpecifier)[];
  inline: boolean;
  /** `__extra`, with which a built-in header marks what C18's did not declare. */
  extra: boolean;
}

export type TypedefName = Node<"typedefName"> & { name: string };
export type RecordSpecifier = Node<"struct" | "union"> & {
  tag?: string;
  members?: MemberDeclaration[];
};
export type EnumSpecifier = Node<"enum"> & {
  tag?: string;
  enumerators?: { name: Token; value?: Expression }[];
};

export interface MemberDeclaration {
  specifiers: Specifiers;
  declarators: { declarator: Declarator; width?: Expression }[];
}

export interface Declarator {
  readonly name?: string;
  readonly location: Location;
  /** In the order in which they apply to the specifiers' type. */
  readonly derivations: Derivation[];
}

export type Derivation =
  | { kind: "pointer"; qualifiers: string[] }
  | { kind: "array"; length?: Expression }
  | FunctionDerivation;

export interface FunctionDerivation {
  kind: "function";
  /** Absent unless this is a prototype. */
  parameters?: TypeName[];
  variadic: boolean;
  /** An old-style list of parameter names. */
  names: Token[];
}

/** Also a parameter's declaration, which may have a name. */
export interface TypeName {
  specifiers: Specifiers;
  declarator: Declarator;
}

export type Declaration = Node<"declaration"> & {
  specifiers: Specifiers;
  declarators: { declarator: Declarator; initializer?: Initializer }[];
};

export type FunctionDefinition = Node<"function"> & TypeName & {
  oldStyleDeclarations: Declaration[];
  body: Compound;
  /** Every label in the body, those of its assembly included. */
  labels: Set<string>;
};

export type Statement =
  | Compound
  | Node<"expression"> & { expression?: Expression }
  | If
  | Loop
  | Switch
  | Node<"labeled"> & { labels: Label[]; body?: BlockItem }
  | Node<"goto"> & { label: string }
  | Node<"break" | "continue">
  | Return
  | Assembly;

export type BlockItem = Statement | Declaration | Pragma | Skipped;
export type ExternalDeclaration = FunctionDefinition | Declaration | Pragma | Skipped;

export type Compound = Node<"compound"> & { items: BlockItem[]; end: Location };
export type If = Node<"if"> & {
  arms: { test: Expression; body: Statement }[];
  otherwise?: Statement;
};
export type Loop = Node<"while" | "do" | "for"> & {
  start?: Declaration | Statement;
  test?: Expression;
  step?: Expression;
  body: Statement;
  end: Location;
};
export type Switch = Node<"switch"> & { value: Expression; body: Statement };
export type Return = Node<"return"> & { value?: Expression };

export type NamedLabel = Node<"label"> & { name: string };
export type Label = NamedLabel | Node<"case"> & { value: Expression } | Node<"default">;

export type Assembly = Node<"assembly"> & { items: (NamedLabel | AssemblyInstruction)[] };
export type AssemblyInstruction = Node<"instruction"> & {
  spec: InstructionSpec;
  operands: Expression[];
};

/** Text passed over after a syntax error. It may have declared any of `names`. */
export type Skipped = Node<"skipped"> & { names: string[] };

export type Pragma = Node<"pragma"> & { directive: Directive };

export type Directive =
  | SectionDirective
  | InterruptDirective
  | { kind: "tmpdata"; name?: string }
  | { kind: "varlocate"; place: Expression | string; names: string[] }
  | ConfigDirective
  | { kind: "verbatim" };

export interface SectionDirective {
  kind: "section";
  sectionKind: SectionKind;
  name?: string;
  address?: Expression;
  access: boolean;
  overlay: boolean;
}

export interface InterruptDirective {
  kind: "interrupt";
  priority: "high" | "low";
  name: string;
  tmpSection?: string;
  save: SavedItem[];
  nosave: SavedItem[];
}

export type SavedItem = Node<"symbol" | "section"> & { name: string };

export interface ConfigDirective {
  kind: "config";
  settings: { name: Token; value: Token }[];
}
