/** What firmware that was debugged against C18 relies on. */

import { assertMatch } from "../support/assert.ts";
import { assertCount, main, optimized } from "./support.ts";

/** Clears `@flag`, waits for it to be set, then writes it twice. */
const POLLS_FLAG = main(`
  store @flag, 0:8
  jump poll
poll:
  %flag:8 = load @flag
  %clear:1 = eq %flag, 0:8
  branch %clear, poll, done
done:
  store @flag, 2:8
  store @flag, 3:8
  return`);

const FLAG = "variable @flag size=1 bytes=00";

function handler(body, attributes = "interrupt=high") {
  return `function @handler() ${attributes} {\nentry:\n${body}\nreturn\n}\n`;
}

function assertPolls(text) {
  assertMatch(text, /b1:\n.* = load @flag volatile\n.*\n.*branch/);
  assertCount(text, /store @flag, [023]:8 volatile/, 3);
}

Deno.test("a variable that nothing else touches is folded away", () => {
  assertCount(optimized(`${FLAG}\n${POLLS_FLAG}`), /@flag/, 0);
});

const SHARERS = {
  "a handler writes": [FLAG + "\n" + handler("store @flag, 1:8")],
  "a handler's callee writes": [
    `${FLAG}\nfunction @set() {\nentry:\nstore @flag, 1:8\nreturn\n}\n${handler("call @set")}`,
  ],
  "a handler writes through a pointer": [
    `${FLAG}\nvariable @p size=2 volatile bytes=0000 addresses=0@flag\n` +
    handler("%p:16 = load @p volatile\nstore %p, 1:8"),
  ],
  "a handler's callback writes": [
    `${FLAG}\nvariable @p size=2 volatile bytes=0000 addresses=0@set\n` +
    "function @set() {\nentry:\nstore @flag, 1:8\nreturn\n}\n" +
    handler("%p:16 = load @p volatile\ncall %p"),
  ],
  "code at a vector writes": [`${FLAG}\n${handler("store @flag, 1:8", "section=v address=8")}`],
  "assembly names": [`${FLAG}\n${handler("asm SETF @flag 1", "interrupt=low assembly=verbatim")}`],
  "foreign code uses": [FLAG, { roots: ["flag"], hasForeignCode: true }],
  "a function that foreign code calls writes": [
    `${FLAG}\n${handler("store @flag, 1:8", "")}`,
    { roots: ["handler"], hasForeignCode: true },
  ],
  "lies in an absolute section": [`${FLAG} section=usb address=1024`],
  "lies in a section that the script assigns": [`${FLAG} section=usb`, { assigned: ["usb"] }],
  "another file might share": [`${FLAG} linkage=internal`, { unit: true }],
  "tasks with their own stacks might share": [
    `${FLAG}\nexternal @STKPTR\n${handler("store @STKPTR, 0:8", "")}`,
    { roots: ["handler"] },
  ],
};

for (const [reason, [text, facts]] of Object.entries(SHARERS)) {
  Deno.test(`a plain variable that ${reason} is re-read and really written`, () => {
    assertPolls(optimized(`${text}\n${POLLS_FLAG}`, facts));
  });
}

Deno.test("data in a named section stays, in order, with all its accesses", () => {
  const text = optimized(`variable @z size=1 section=s\n${FLAG} section=s\n${POLLS_FLAG}`);
  assertMatch(text, /variable @z .*\nvariable @flag/);
  assertCount(text, /(load|store) @flag/, 4);
});

Deno.test("reads through a pointer are repeated where an interrupt may write", () => {
  const text = optimized(
    handler("%p:16 = load @PORT volatile\nstore %p, 1:16") + main(
      `
    %p:16 = load @PORT volatile
    jump again
  again:
    %first:16 = load %p
    %second:16 = load %p
    %torn:1 = ne %first, %second
    branch %torn, again, done
  done:
    return`,
      "goal=speed",
    ),
  );
  assertMatch(text, /b1:\n.* = load %0\n.* = load %0\n/);
});

Deno.test("a register keeps its accesses when reached through a plain pointer", () => {
  const text = optimized(`
    function @pulse(%port:16) {
    entry:
      %unused:16 = load %port
      store %port, 1:8
      store %port, 0:8
      return
    }
    ${main("call @pulse, @PORT\nreturn")}`);
  assertMatch(text, /16 = load @PORT volatile\n.*@PORT, 1:8 volatile\n.*@PORT, 0:8 volatile/);
});

Deno.test("an update of a shared variable stays one load, operation and store", () => {
  const update = "%old:8 = load @flag\n%new:8 = or %old, 4:8\nstore @flag, %new";
  const text = optimized(`${FLAG}\n${handler("store @flag, 1:8")}${
    main(`
    store @flag, 0:8
    ${update}
    return`)
  }`);
  assertMatch(text, /%0:8 = load @flag volatile\n +%1:8 = or %0, 4:8\n +store @flag, %1 volatile/);
});

Deno.test("a delay loop keeps its pace and its turns", () => {
  const text = optimized(main(`
    jump test
  test:
    %i:16 = phi entry 0:16, body %next
    %more:1 = slt %i, 200:16
    branch %more, body, done
  body:
    pace cycles=17
    %next:16 = add %i, 1:16
    jump test
  done:
    return`));
  assertMatch(text, /phi b0 200:8, b1 %1\n +pace cycles=17\n +%1:8 = add %0, 255:8/);
});

Deno.test("an endless loop stays, and so does a call to a function that is one", () => {
  const text = optimized(
    `function @hang() {\nentry:\njump spin\nspin:\njump spin\n}\n` +
      main("call @hang\nstore @PORT, 1:8 volatile\nreturn"),
  );
  assertMatch(text, /b1:\n +jump b1/);
  assertCount(text, /@PORT/, 0);
});

Deno.test("a run of Nop() keeps its call", () => {
  const nops = "function @wait() {\nentry:\nintrinsic name=NOP\nreturn\n}\n";
  assertCount(optimized(nops + main("call @wait\nreturn")), /call @wait/, 1);
});

Deno.test("rom data is folded only if it is const and not placed", () => {
  const loads = (attributes, facts) =>
    optimized(
      `variable @t size=1 space=rom bytes=07 ${attributes}\n` +
        main("%t:8 = load @t space=rom\ncall @out, %t\nreturn"),
      facts,
    );
  assertCount(loads("constant"), /load/, 0);
  assertCount(loads(""), /load/, 1);
  assertCount(loads("constant section=c address=4096"), /load/, 1);
  assertCount(loads("constant section=c", { assigned: ["c"] }), /load/, 1);
});

Deno.test("a read of program memory that only aims the table pointer stays", () => {
  const text = optimized(main("%p:24 = load @PORT volatile\n%x:8 = load %p space=rom\nreturn"));
  assertCount(text, /load %0 space=rom volatile/, 1);
});

Deno.test("a far pointer that walks all of flash keeps its upper byte", () => {
  const text = optimized(main(`
    jump walk
  walk:
    %p:24 = phi entry 0:24, walk %next
    %byte:8 = load %p space=rom
    call @out, %byte
    %next:24 = offset %p, 1:24
    %more:1 = ult %next, 0x18000:24
    branch %more, walk, done
  done:
    return`));
  assertCount(text, /:24 = phi/, 1);
});

Deno.test("a variable that tells a warm start from a cold one is read", () => {
  const text = optimized(`variable @magic size=2\n${
    main(`
    %magic:16 = load @magic
    store @magic, 0x55:16
    call @out, %magic
    return`)
  }`);
  assertMatch(text, /:16 = load @magic/);
});

Deno.test("nothing is concluded from overflow or from a value that was never set", () => {
  const text = optimized(main(`
    %x:16 = load @PORT volatile
    %more:16 = add %x, 1:16
    %grew:1 = sgt %more, %x
    branch %grew, set, join
  set:
    jump join
  join:
    %flag:8 = phi entry ?:8, set 1:8
    call @out, %flag
    return`));
  assertCount(text, /sgt|phi/, 2);
});

Deno.test("a call that disagrees with its callee is left alone, and so is the callee", () => {
  const text = optimized(
    "function @f(%a:16, %b:16) {\nentry:\nstore @PORT, %a volatile\nreturn\n}\n" +
      main("call @f, 1:8\nreturn"),
  );
  assertMatch(text, /function @f\(%0:16, %1:16\)[^]*call @f, 1:8\n/);
});

Deno.test("what assembly names keeps its signature, and assembly is not touched", () => {
  const text = optimized(
    "function @f(%unused:8) result=8 {\nentry:\nreturn 0:8\n}\n" +
      main("%dead:8 = add 1:8, 2:8\nasm CALL @f 0\nreturn", "assembly=verbatim"),
  );
  assertMatch(text, /function @f\(%0:8\) result=8[^]*add 1:8, 2:8/);
});

Deno.test("an absolute section is a root, and nothing is inlined into it", () => {
  const work = "function @work() {\nentry:\nstore @PORT, 1:8 volatile\nreturn\n}\n";
  const text = optimized(work + handler("call @work", "section=v address=8") + main("return"));
  assertCount(text, /call @work/, 1);
});

const WITH_LOCAL = (statement, attributes = "", parameters = "") => `
  function @f(${parameters}) ${attributes} {
    slot $x size=1 name=x
  entry:
    store $x, 1:8
    ${statement}
    %x:8 = load $x
    store @PORT, %x volatile
    return
  }`;

Deno.test("locals stay in their slots where the frame matters", () => {
  const cases = [
    ["external @_setjmp kind=function", WITH_LOCAL("call @_setjmp")],
    ["external @FSR2L", WITH_LOCAL("%fp:8 = load @FSR2L volatile")],
    ["", WITH_LOCAL("", "unoptimized")],
    ["", WITH_LOCAL("", "goal=debug")],
  ];
  for (const [declaration, func] of cases) {
    const text = optimized(`${declaration}\n${func}\n${main("call @f\nreturn")}`);
    assertCount(text, /store \$0|load \$0|call @f/, 3);
  }
  const variadic = WITH_LOCAL("", "variadic", "$x:8");
  assertMatch(optimized(`${variadic}\n${main("call @f, 1:8 variadic\nreturn")}`), /@f\(\$0:8\)/);
});

Deno.test("a function that passes values in WREG is not inlined", () => {
  const func = WITH_LOCAL("store @WREG, 5:8 volatile");
  assertCount(optimized(`external @WREG\n${func}\n${main("call @f\nreturn")}`), /call @f/, 1);
});

Deno.test("a buffer whose address hardware was given is written before it acts and read after", () => {
  const text = optimized(`variable @buffer size=1\n${
    main(`
    store @PORT, @buffer volatile
    store @buffer, 1:8
    store @PORT, 1:8 volatile
    store @buffer, 2:8
    store @PORT, 1:8 volatile
    %byte:8 = load @buffer
    call @out, %byte
    return`)
  }`);
  assertCount(text, /(load|store) @buffer/, 3);
});

Deno.test("a far address of placed rom data keeps its upper byte, even if it is declared near", () => {
  const text = optimized(
    "variable @e size=1 space=rom section=eedata address=15728640 near bytes=00\n" +
      main("%byte:8 = load @e:24 space=rom\ncall @out, %byte\nreturn"),
  );
  assertMatch(text, /load @e:24/);
});
