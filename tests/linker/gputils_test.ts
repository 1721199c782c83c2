/** gputils judges our objects, our linker and our disassembler. */

import { decodeSource } from "../../base/source.ts";
import { buildObject } from "../../driver/build.ts";
import { inMemory } from "../../driver/in_memory.ts";
import { Simulator } from "../../sim/mod.ts";
import { loadDevice } from "../../target/devices/mod.ts";
import { readObject, writeObject } from "../../target/coff/mod.ts";
import { disassembleAt } from "../../target/disassemble.ts";
import { encode } from "../../target/encoding.ts";
import { parseHex } from "../../target/hex.ts";
import { imageOf, joinSegments } from "../../target/image.ts";
import { INSTRUCTIONS } from "../../target/instructions.ts";
import { assert, assertEquals } from "../support/assert.ts";
import { inTemporaryFolder, judgedTest, runProgram } from "../support/judges.ts";
import { Random } from "../support/random.ts";
import { randomObject, times } from "./random_objects.ts";
import { mustLink, SCRIPT } from "./support.ts";

const SOURCES = {
  user: `
    extern helper, shared, flag
    global entry
vector code 0
    goto entry
text code
entry:
    banksel shared
    movf shared + 1, w
    bsf flag, 3
    movff shared, flag
    lfsr 1, shared + 2
    movlw low helper
    movlw high helper
    movlw upper helper
    call helper
    rcall helper
    bnz helper
    bra $
    dw helper
    db low shared, high shared
    config WDT = OFF`,
  helper: `
    global helper, shared, flag
    extern entry
banked udata
shared res 4
near udata_acs
flag res 1
text code
helper:
    movlb shared
    goto entry + 2`,
};

const GPUTILS_SCRIPT = `${SCRIPT}SECTION NAME=text ROM=page\nSECTION NAME=banked RAM=gpr2\n`;

function run(folder, program, ...args) {
  const { code, stdout, stderr } = runProgram(program, args, { cwd: folder });
  assertEquals(code, 0, stdout + stderr);
  return stdout;
}

function gpasm(folder, name, text, ...options) {
  Deno.writeTextFileSync(`${folder}/${name}.asm`, `${text}\n    end\n`);
  run(folder, "gpasm", "-p18f4550", ...options, `${name}.asm`);
}

const readHex = (path) => parseHex(decodeSource(path, Deno.readFileSync(path)));

judgedTest(
  ["gpasm", "gplink"],
  "we link gpasm's objects as gplink links our copies of them",
  () =>
    inTemporaryFolder((folder) => {
      const objects = Object.entries(SOURCES).map(([name, text]) => {
        gpasm(folder, name, text, "-c");
        const object = readObject(name, Deno.readFileSync(`${folder}/${name}.o`));
        Deno.writeFileSync(
          `${folder}/${name}.o`,
          writeObject({ ...object, ir: Uint8Array.of(1, 2, 3) }),
        );
        return object;
      });
      Deno.writeTextFileSync(`${folder}/a.lkr`, GPUTILS_SCRIPT);
      run(folder, "gplink", "-c", "-s", "a.lkr", "-o", "a.hex", "user.o", "helper.o");
      const ours = joinSegments(imageOf(mustLink(objects, GPUTILS_SCRIPT).program));
      assertEquals(ours, readHex(`${folder}/a.hex`));
      assertEquals(
        joinSegments(imageOf(readObject("a.cof", Deno.readFileSync(`${folder}/a.cof`)))),
        ours,
      );
    }),
);

judgedTest(
  ["gpvo"],
  "gpvo reads our objects, debug information included",
  () =>
    inTemporaryFolder((folder) => {
      for (let seed = 0; seed < 20; seed++) {
        const object = randomObject(new Random(seed));
        Deno.writeFileSync(`${folder}/a.o`, writeObject(object));
        const listing = run(folder, "gpvo", "a.o");
        for (const { name } of [...object.symbols, ...object.sections]) {
          assert(listing.includes(name), name);
        }
      }
    }),
);

judgedTest(
  ["gpasm"],
  "gpasm turns our disassembly of every instruction back into its words",
  () =>
    inTemporaryFolder((folder) => {
      const random = new Random(1);
      const origin = 0x1000;
      for (const extended of [false, true]) {
        const words = Object.values(INSTRUCTIONS).filter((spec) => extended || !spec.extended)
          .flatMap((spec) =>
            times(4, () =>
              encode(
                spec,
                spec.operands.map(({ kind, bits }) => {
                  const limit = { fsr: 3, absolute: 0x4000, target: 0xF00 }[kind] ?? 2 ** bits;
                  return random.below(limit);
                }),
              )).flat()
          );
        const lines = [
          "#define ACCESS 0",
          "#define BANKED 1",
          "#define FAST 1",
          `    org ${origin.toString(16)}`,
        ];
        for (let at = 0; at < words.length;) {
          const fetchWord = (address) => words[(address - origin) / 2];
          const { text, size } = disassembleAt(fetchWord, origin + 2 * at, {
            extended,
            accessSplit: 0x60,
          });
          assert(!text.startsWith("DW"), text);
          lines.push(`    ${text}`);
          at += size / 2;
        }
        gpasm(folder, "a", lines.join("\n"), ...extended ? ["-y"] : []);
        assertEquals([...new Uint16Array(readHex(`${folder}/a.hex`)[0].data.buffer)], words);
      }
    }),
);

const C_SOURCES = {
  "main.c": `
    extern int total(const rom char *text, unsigned char *counts);
    unsigned char counts[4];
    int main(void) {
      counts[0] = counts[1] = counts[2] = counts[3] = 0;
      return total("ABE", counts) == 200 && counts[1] == 2 ? 42 : 1;
    }`,
  "total.c": `
    int total(const rom char *text, unsigned char *counts) {
      if (!*text) return 0;
      counts[*text & 3]++;
      return *text + total(text + 1, counts);
    }`,
};

const START = `
    extern main, _stack
vector code 0
    lfsr 1, _stack
    lfsr 2, _stack
    call main
    movf 0xFF3, w, 0
    dw 0xFE17`;

judgedTest(
  ["gpasm", "gplink"],
  "gplink links our C objects into a program that runs",
  () =>
    inTemporaryFolder(async (folder) => {
      for (const path of Object.keys(C_SOURCES)) {
        const name = path.replace(".c", ".o");
        const object = await inMemory(
          C_SOURCES,
          ["-p18f4550"],
          (workspace, settings) => buildObject(workspace, path, settings, name),
        );
        Deno.writeFileSync(`${folder}/${name}`, writeObject(object));
      }
      gpasm(folder, "start", START, "-c");
      Deno.writeTextFileSync(`${folder}/a.lkr`, `${SCRIPT}STACK SIZE=0x100 RAM=gpr3\n`);
      run(folder, "gplink", "-s", "a.lkr", "-o", "a.hex", "start.o", "main.o", "total.o");
      const simulator = new Simulator(await loadDevice("18F4550"), readHex(`${folder}/a.hex`));
      assertEquals(simulator.run({ maxCycles: 10_000 }).status, 42);
    }),
);
