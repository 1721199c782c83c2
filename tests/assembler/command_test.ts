import { readObject } from "../../target/coff/mod.ts";
import { assertEquals, assertMatch } from "../support/assert.ts";
import { runPic18 } from "../support/command.ts";
import { inTemporaryFolder } from "../support/judges.ts";
import { hexFileBytes } from "./support.ts";

function withFiles(files, body) {
  return inTemporaryFolder((folder) => {
    for (const [name, text] of Object.entries(files)) {
      Deno.writeTextFileSync(`${folder}/${name}`, text);
    }
    const pic18 = (...args) => runPic18(args, { cwd: folder });
    const written = () =>
      Array.from(Deno.readDirSync(folder), ({ name }) => name).filter((name) => !files[name])
        .sort();
    return body({ folder, pic18, written });
  });
}

Deno.test("asm writes a program, a listing and an error file by default", () =>
  withFiles({
    "Blink.ASM": '  include "DEFS.INC"\r\n  movlw RATE + N\r\n  end\r\n\x1A',
    "defs.inc": "RATE equ 10\r\n",
  }, ({ folder, pic18, written }) => {
    assertEquals(pic18("mpasmwin", "/q", "/p18F452", "/rDEC", "/dN=2", "blink.asm").code, 0);
    assertEquals(written(), ["Blink.cof", "Blink.err", "Blink.hex", "Blink.lst"]);
    assertEquals([...hexFileBytes(`${folder}/Blink.hex`).values()], [12, 0x0E]);
  }));

Deno.test("asm -o writes an object, and -x a cross-reference", () =>
  withFiles({ "f.asm": "  code\nf addulnk 1\n  bra f\n  end\n" }, ({ folder, pic18, written }) => {
    assertEquals(pic18("asm", "-p18f4550", "-y", "-o", "g.o", "-l-", "-e-", "-x", "f.asm").code, 0);
    assertEquals(written(), ["f.xrf", "g.o"]);
    assertEquals(readObject("g.o", Deno.readFileSync(`${folder}/g.o`)).extended, true);
    assertMatch(Deno.readTextFileSync(`${folder}/f.xrf`), /^f +label +f.asm:2\* f.asm:3$/m);
  }));

Deno.test("after an error asm leaves no program, and the error file says why", () =>
  withFiles({ "f.asm": "  goto x\n  end\n" }, ({ folder, pic18, written }) => {
    Deno.writeTextFileSync(`${folder}/f.hex`, "from an earlier run");
    const { code, stderr } = pic18("asm", "-p18f452", "f.asm");
    assertEquals([code, written()], [1, ["f.err", "f.lst"]]);
    assertMatch(stderr, /^f.asm:1:Error \[113\]/);
    assertEquals(Deno.readTextFileSync(`${folder}/f.err`), stderr);
  }));

Deno.test("disasm --source of a .cof assembles back to the same .hex", () =>
  withFiles({
    "f.asm": '  list p=18f452\nstart call done\n  db "hello"\ndone bra start\n  end\n',
  }, ({ folder, pic18 }) => {
    pic18("asm", "f.asm");
    const { stdout } = pic18("disasm", "f.cof", "--source");
    assertMatch(stdout, /CALL +done_000A/);
    Deno.writeTextFileSync(`${folder}/g.asm`, stdout);
    pic18("asm", "g.asm");
    assertEquals(hexFileBytes(`${folder}/g.hex`), hexFileBytes(`${folder}/f.hex`));
  }));
