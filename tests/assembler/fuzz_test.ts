import { readObject, writeObject } from "../../target/coff/mod.ts";
import { assert } from "../support/assert.ts";
import { Random } from "../support/random.ts";
import { programText, tryAssembling } from "./support.ts";

const ROUNDS = Number(Deno.env.get("FUZZ_ROUNDS") ?? 400);
const SEEDS = ["operands", "data", "macros", "extended", "linked_main", "linked_other"];
// deno-fmt-ignore
const FRAGMENTS = [
  "(", ")", "[", "]", ",", ":", ";", "'", '"', "\\", "#", "#v(", "$", "=", "-", ".", "\n", " ", "\0", "\xFF",
  "0x7FFFFFFF", "-1", "high ", "scnsz_low ", "constructor", "__proto__", "\n  endm\n", "\n  endw\n", "\n  else\n",
  "\n  exitm\n", "\n  cblock\n", "\n  code_pack\n", "\n  idata\n", "\n  org 2\n", "\n  local ", "\n  global ",
];

function mutate(text, random) {
  const at = random.below(text.length);
  const from = random.below(text.length);
  const insertion = random.pick([
    () => "",
    () => random.pick(FRAGMENTS),
    () => text.slice(from, from + random.below(60)),
    () => String.fromCharCode(random.below(256)),
  ])();
  return text.slice(0, at) + insertion + text.slice(at + random.pick([0, 0, 1, 3, 20]));
}

Deno.test("a mutated source gives a sound object or a located error", async () => {
  const random = new Random(1);
  // Small stand-ins for the parts' include files keep the rounds on the mutated text.
  const names =
    "PORTB equ 0xF81\nWREG equ 0xFE8\nINTCON equ 0xFF2\nGIE equ 7\nPOSTINC0 equ 0xFEE\n";
  const files = { "p18f4550.inc": names, "p18f452.inc": names };
  for (let round = 0; round < ROUNDS; round++) {
    const seed = random.pick(SEEDS);
    let text = programText(seed);
    for (let count = 1 + random.below(4); count > 0; count--) text = mutate(text, random);
    const { object, diagnostics } = await tryAssembling(text, {
      files,
      mode: seed.startsWith("linked") || random.below(4) === 0 ? "relocatable" : "absolute",
      listing: round % 4 === 0 ? { onListing() {} } : undefined,
    }).catch((cause) => {
      throw new Error(`round ${round}:\n${text}`, { cause });
    });
    if (object) readObject("test.o", writeObject(object));
    else {
      assert(
        diagnostics.some(({ severity, location }) => severity === "error" && location.line > 0),
        `round ${round}:\n${text}`,
      );
    }
  }
});
