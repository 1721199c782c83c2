import { assertEquals, assertRejects } from "../support/assert.ts";
import { buildAndRun, buildProgram } from "../support/program.ts";
import { allDevices, assertLinks, HEADERS, versionsOf } from "./linking.ts";

for (const header in HEADERS) {
  Deno.test(`every function of ${header} links on one part of each version`, async () => {
    const tried = new Set();
    for (const device of await allDevices()) {
      const versions = versionsOf(header, device);
      if (versions.every((version) => tried.has(version))) continue;
      versions.forEach((version) => tried.add(version));
      await assertLinks(header, device);
    }
  });
}

for (const flags of [[], ["--no-whole-program"]]) {
  Deno.test(`a program supplies only the delays that it needs ${flags}`, async () => {
    const source = `#include <sw_uart.h>
      #include <xlcd.h>
      char text[] = "ab", shown;
      void DelayTXBitUART(void) {}
      unsigned char BusyXLCD(void) { return 0; }
      void WriteDataXLCD(char data) { shown = data; }
      int main(void) { OpenUART(); putsUART(text); putsXLCD(text); return shown; }`;
    assertEquals((await buildAndRun(source, flags)).status, "b".charCodeAt(0));
  });
}

Deno.test("a function that is not implemented is a link error that says so", async () => {
  const calling = (header, call) => `#include <${header}>\nvoid main(void) { ${call}; }`;
  await assertRejects(
    buildProgram(calling("ProMPT.h", "ProMPT_Tick()"), "-p=18F4539"),
    /'ProMPT_Tick' .* not implemented/,
  );
  await assertRejects(
    buildProgram(calling("EEP.h", "Busy_eep()"), "-p=18F46J50"),
    /'Busy_eep', but not for this part/,
  );
});
