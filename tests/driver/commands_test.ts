import { starterFiles } from "../../driver/projects/starter.ts";
import { readObject } from "../../target/coff/mod.ts";
import { loadDevice } from "../../target/devices/mod.ts";
import { assert, assertEquals, assertMatch } from "../support/assert.ts";
import { PIC18, runPic18 } from "../support/command.ts";
import { inTemporaryFolder, judgedTest, runProgram } from "../support/judges.ts";
import { buildAndRun } from "../support/program.ts";
import { mcp, mplabX } from "./project_files.ts";

const MAIN = "int main(void) { return 42; }\n";

/** Calls `body` with a way to run the program in a folder that holds `files`. */
function withFiles(files, body) {
  return inTemporaryFolder((folder) => {
    for (const [path, text] of Object.entries(files)) {
      Deno.mkdirSync(`${folder}/${path}`.replace(/\/[^/]*$/, ""), { recursive: true });
      Deno.writeTextFileSync(`${folder}/${path}`, text);
    }
    return body({
      folder,
      pic18: (line, env) => runPic18(line, { cwd: folder, env }),
      names: (path = ".") =>
        Array.from(Deno.readDirSync(`${folder}/${path}`), ({ name }) => name).sort(),
      read: (path) => Deno.readTextFileSync(`${folder}/${path}`),
    });
  });
}

Deno.test("cc -o writes the three files and prints what the program takes", () =>
  withFiles({ "main.c": MAIN }, ({ pic18, names }) => {
    const { code, stdout } = pic18("cc -p 18f4550 main.c -o out/app.hex");
    assertEquals([code, names("out")], [0, ["app.cof", "app.hex", "app.map"]]);
    assertMatch(
      stdout,
      /^Flash +\d+ of 32768 bytes.*\nRAM .*\nReturn stack +\d+ of 31 .*\nSoftware stack /,
    );
    const { succeeded, usage } = JSON.parse(pic18("cc -p 18f4550 main.c -o a.hex --json").stdout);
    assertEquals([succeeded, usage.part], [true, "18F4550"]);
  }));

Deno.test("cc makes an object for each source, and -o before a source is mcc18's -O", () =>
  withFiles({ "a.c": MAIN, "b.c": "int b;" }, ({ pic18, names, folder }) => {
    assertEquals(pic18("cc -p18f4550 -o a.c b.c").code, 0);
    assertEquals(pic18("mcc18 /p18f4550 b.c -fo=obj\\c.o").code, 0);
    assertEquals([names(), names("obj")], [["a.c", "a.o", "b.c", "b.o", "obj"], ["c.o"]]);
    assert(
      readObject("a.o", Deno.readFileSync(`${folder}/a.o`)).symbols.some(({ name }) =>
        name === "main"
      ),
    );
  }));

Deno.test("an object goes to the working folder, and an option without its dash is ignored", () =>
  withFiles({ "lib/a.c": MAIN, "old/a.c": MAIN }, ({ pic18, names }) => {
    const { code, stderr } = pic18("mcc18 -p18f4550 lib/a.c pa=3");
    assertEquals([code, names(), names("lib")], [0, ["a.o", "lib", "old"], ["a.c"]]);
    assertMatch(stderr, /Warning: ignoring 'pa=3'/);
    assertMatch(pic18("cc lib/a.c old/a.c").stderr, /two sources would both give 'a.o'/);
  }));

Deno.test("after an error there is an error file and no object, and no source is ever overwritten", () =>
  withFiles(
    { "a.c": "int a = b;\n", "a.o": "old", "b.c": "int b;", "b.err": "old" },
    ({ pic18, names, read }) => {
      const { code, stderr } = pic18("cc -p18f4550 a.c b.c --verbose");
      assertEquals([code, names()], [1, ["a.c", "a.err", "b.c", "b.o"]]);
      assertMatch(stderr, /^pic18 \d[^]*a.c:1:Error \[1105\][^]*errors: 1, warnings: 0/);
      assertMatch(read("a.err"), /^a.c:1:Error \[1105\]/);
      assertMatch(pic18("cc b.c -fo=b.c -fe=log.txt").stderr, /will not be overwritten/);
      assertEquals(read("b.c"), "int b;");
      assertMatch(read("log.txt"), /will not be overwritten/);
    },
  ));

Deno.test("cc prints each stage on request, and obeys the environment", () =>
  withFiles({
    "a.c": "#include <n.h>\nrom char d[] = __DATE__ __TIME__;\nchar f(void) { return N; }",
    "my inc/n.h": "#define N 0x5A",
  }, ({ pic18, read }) => {
    const env = { MCC_INCLUDE: "none;my inc", SOURCE_DATE_EPOCH: "1300000000", TZ: "Asia/Tokyo" };
    assertMatch(
      pic18("cc -e a.c", env).stdout,
      /^#line 2 "a.c"\n.*"Mar 13 2011" "07:06:40";\n.*return 0x5A;/,
    );
    assertMatch(pic18("cc --emit-ir a.c", env).stdout, /return.*90/);
    assertMatch(pic18("cc -p18f452 -S a.c", env).stdout, /(?:RETLW|MOVLW) +0x5A/i);
    pic18("cc -p18f452 -MD a.c", env);
    assertEquals(read("a.d"), "a.o: a.c \\\n  my\\ inc/n.h\n\nmy\\ inc/n.h:\n");
  }));

Deno.test("the informative options answer without a source", () =>
  withFiles({}, ({ pic18 }) => {
    for (
      const [line, expected] of [
        ["--help", /Commands:\n {2}build /],
        ["cc -?", /-Opa\[\+\|-\][^]*Examples:/],
        ["cc -v", /^pic18 \d/],
        ["cc --help-message=1105", /^1105 error: .*\n {4}\w/],
        ["cc --help-message-list", /\n1105 error: .*\n1106 [^]*\n2066 warning/],
        ["cc --help-message-all", /\n3002 message: .*\n {4}\w/],
        ["cc -p=18F452 --help-config", /WDTPS/],
      ]
    ) assertMatch(pic18(line).stdout, expected);
    assertMatch(pic18("biuld").stderr, /did you mean 'build'/);
  }));

Deno.test("a batch goes on past a failure, on several threads, and says so", () =>
  withFiles({
    "a/app.mcp": mcp(["main.c"]),
    "a/main.c": MAIN,
    "b/app.mcp": mcp(["main.c"]),
    "b/main.c": "int main(void) { return x; }",
    "c.X/nbproject/configurations.xml": mplabX(["../a/main.c"], {
      one: {},
      "../two": {},
      three: { toolchain: "XC8" },
    }),
  }, ({ pic18, names }) => {
    const { code, stdout, stderr } = pic18("build --jobs 2 --out hex");
    assertEquals(code, 1);
    assertMatch(stderr, /^b\/main.c:1:Error \[1105\]/m);
    assertMatch(
      stdout,
      /a\/app.mcp +18F4550 .* hex\/app.hex\nb\/app.mcp +failed\n[^]*3 built, 1 failed, 1 skipped/,
    );
    assertEquals(names("hex").filter((name) => name.endsWith(".hex")), [
      "app.hex",
      "c..._two.hex",
      "c.one.hex",
    ]);
    const json = JSON.parse(pic18("build c.X --config one --json").stdout);
    assertEquals([json.succeeded, json.projects[0].outputs[0]], [true, "c.X/pic18-out/c.one.hex"]);
    assertMatch(pic18("build c.X --config onee").stderr, /did you mean 'one'/);
  }));

Deno.test("build --watch builds again when a header changes", () =>
  withFiles({
    "a.mcp": mcp(["main.c"]),
    "main.c": '#include "n.h"\nint main(void) { return N; }',
    "n.h": "",
  }, async ({ folder, names }) => {
    const child = new Deno.Command(Deno.execPath(), {
      args: [...PIC18, "build", "--watch"],
      cwd: folder,
      stdout: "null",
      stderr: "piped",
    }).spawn();
    const giveUp = setTimeout(() => child.kill(), 60_000);
    let waits = 0;
    for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
      if (!text.includes("Waiting")) continue;
      if (++waits === 1) Deno.writeTextFileSync(`${folder}/n.h`, "#define N 1");
      else if (waits === 2) child.kill();
    }
    clearTimeout(giveUp);
    await child.status;
    assertEquals(names("pic18-out"), ["a.cof", "a.hex", "a.map"]);
  }));

judgedTest(["make"], "a makefile works through Microchip's names", () =>
  withFiles({
    "main.c": "char two(void);\nint main(void) { return two() + 40; }",
    "two.asm": " global two\n code\ntwo retlw 2\n end",
    "Makefile": `app.hex:
\tmcc18.exe -p=18F4550 /i"C:\\MCC18\\h" main.c -fo=main.o
\tMPASMWIN.exe /q /p18F4550 two.asm /otwo.o
\tmplib /c two.lib two.o
\tmplink /p18F4550 /l"C:\\MCC18\\lib" main.o two.lib /u_CRUNTIME /x /o app.cof
\tmp2hex app.cof
`,
  }, ({ pic18, folder }) => {
    assertEquals(pic18("aliases it's").code, 0);
    const { code, stderr } = runProgram("make", [], {
      cwd: folder,
      env: { PATH: `${folder}/it's:${Deno.env.get("PATH")}` },
    });
    assertEquals([code, stderr], [0, ""]);
    assertEquals(pic18("run app.hex -p 18F4550").code, 42);
  }));

Deno.test("init starts a project that builds and passes its test", () =>
  withFiles({}, ({ pic18 }) => {
    const test = /Test it: +pic18 (.*)/.exec(pic18("init -p 18f4550").stdout)[1];
    assertEquals([pic18("build").stderr, pic18(test).code], ["", 0]);
    assertMatch(pic18("init -p 18f452").stderr, /will not be overwritten/);
  }));

Deno.test("a new project's LED blinks on parts of every kind", async () => {
  for (const part of ["18F452", "18F14K50", "18F1320", "18F46K22", "18F97J60"]) {
    const { "led_test.c": _, ...files } = starterFiles(await loadDevice(part), "a");
    const { simulator, diagnostics } = await buildAndRun(files, `-p${part}`, { maxCycles: 1000 });
    const pin = /pin (\w+)/.exec(files["led.h"])[1];
    const first = simulator.pin(pin);
    simulator.runFor(120_000);
    assertEquals([first, simulator.pin(pin), diagnostics], [1, 0, []], part);
  }
});
