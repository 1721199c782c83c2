import { assert, assertEquals, assertMatch } from "../support/assert.ts";
import { Random } from "../support/random.ts";
import { PROGRAMS } from "./programs.ts";
import { moduleOf, tokensOf, translateText, translateTokens } from "./translate.ts";

const MANY = 8000;
const repeated = (make, separator = "") =>
  Array.from({ length: MANY }, (_, index) => make(index)).join(separator);

Deno.test("chains have no limit on their length", () => {
  const bodies = [
    repeated((n) => `if (a == ${n}) a++;`, " else "),
    `a = ${repeated(() => "a", " + ")};`,
    `a = ${repeated(() => "a", " == ")};`,
    `if (${repeated((n) => `a == ${n}`, " || ")}) a++;`,
    `${repeated(() => "a++", ", ")};`,
    `switch (a) { ${repeated((n) => `case ${n}: `)} a++; }`,
    `_asm MOVLW a ${" + 1".repeat(MANY)} _endasm`,
  ];
  for (const body of bodies) assert(moduleOf(`int a; void f(void) { ${body} }`).functions.has("f"));
  const records = repeated((n) => `struct s${n + 1} { struct s${n} *next; };`);
  assert(moduleOf(`${records} struct s${MANY} last;`).variables.has("last"));
});

const NESTED = [
  (n) => `int f(int a) { return ${"(".repeat(n)}a${")".repeat(n)}; }`,
  (n) => `int f(int a) { return ${"!".repeat(n)}a; }`,
  (n) => `int f(int a) { return ${"a ? 1 : ".repeat(n)}0; }`,
  (n) => `int f(int a) { return ${"a = ".repeat(n)}0; }`,
  (n) => `int f(int a) { return ${"f(".repeat(n)}a${")".repeat(n)}; }`,
  (n) => `void f(int a) { ${"while (a) ".repeat(n)}; }`,
  (n) => `void f(void) { ${"{".repeat(n)}${"}".repeat(n)} }`,
  (n) => `struct s { struct s *p; } *p; void f(void) { p${"->p".repeat(n)} = 0; }`,
  (n) => `int ${"*".repeat(n)}p;`,
  (n) => `int a = ${"{".repeat(n)}1${"}".repeat(n)};`,
  (n) => `${"struct { ".repeat(n)} int a; ${"} a;".repeat(n)}`,
  (n) =>
    `typedef int t0; ${Array.from({ length: n }, (_, k) => `typedef t${k} *t${k + 1};`).join("")}`,
];

Deno.test("nesting works up to its limit, and is refused beyond it", () => {
  for (const make of NESTED) {
    moduleOf(make(490));
    const { module, diagnostics } = translateText(make(5000));
    assertEquals(module, undefined);
    assertMatch(diagnostics[0].text, /nested too deeply: the limit is 500/);
  }
});

Deno.test("a short source cannot ask for endless work or memory", () => {
  const doubling = repeated((n) => `typedef void (*t${n + 1})(t${n}, t${n});`);
  assertMatch(translateText(`typedef int t0; ${doubling}`).diagnostics[0].text, /10000 parts/);
  const tables = repeated((n) => `rom char table${n}[2000000] = {1};`);
  assertMatch(translateText(tables).diagnostics[0].text, /too much initial data/);
});

/** Enough of the headers for most of each program to mean something. */
const STAND_INS = `typedef char *va_list; typedef _Bool bool; enum { true = 1, BANKED = 1 };
  typedef unsigned char uint8_t; typedef unsigned uint16_t; extern volatile long TBLPTR, TABLAT, PROD;
  #define va_arg(list, type) (*(type *)(list -= sizeof(type)))
`;
const ROUNDS = Number(Deno.env.get("PIC18_MUTATIONS") ?? 40);

Deno.test("a damaged program gives sound IR or a located error", () => {
  const random = new Random(18);
  const all = PROGRAMS.map(({ text, header }) =>
    tokensOf(STAND_INS + header + text.replace(/#include.*/g, ""))
  );
  const pool = all.flat().filter(({ kind }) => !["end", "pragma", "pragmaEnd"].includes(kind));
  for (const original of all) {
    for (let round = 0; round < ROUNDS; round++) {
      const tokens = [...original];
      for (let edits = 1 + random.below(2); edits > 0; edits--) {
        const at = random.below(tokens.length - 1);
        if (tokens[at].kind.startsWith("pragma")) continue;
        const like = tokens.filter(({ kind }) => kind === tokens[at].kind);
        const choices = [[], [random.pick(pool)], [random.pick(like)]];
        tokens.splice(at, random.below(4) ? 1 : 0, ...choices[Math.min(random.below(5), 2)]);
      }
      const { module, diagnostics } = translateTokens(tokens, { iso: round % 2 === 1 });
      assert(module || diagnostics.some(({ severity }) => severity === "error"));
      assert(diagnostics.every(({ location }) => location.line > 0));
    }
  }
});
