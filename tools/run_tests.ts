/** Runs the tests and ends with one line of totals. Arguments go to `deno test`. */

const report = await Deno.makeTempFile({ suffix: ".xml" });
const { code } = await new Deno.Command(Deno.execPath(), {
  args: ["test", "-A", "--no-check", "--parallel", `--junit-path=${report}`, ...Deno.args],
}).spawn().status;
const results = await Deno.readTextFile(report);
await Deno.remove(report);

const count = (element: string): number => results.split(`<${element}`).length - 1;
const skipped = count("skipped");
// A test file that does not load is not in the report.
const failed = Math.max(count("failure") + count("error"), code === 0 ? 0 : 1);
const passed = Math.max(count("testcase") - failed - skipped, 0);
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`);
Deno.exit(code);
