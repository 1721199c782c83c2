/** Outside programs that judge our output. A missing one skips its tests, or fails them under CI. */

export function isInstalled(program) {
  return (Deno.env.get("PATH") ?? "").split(":").some((folder) => {
    try {
      return Deno.statSync(`${folder}/${program}`).isFile;
    } catch {
      return false;
    }
  });
}

/** Like `Deno.test`, for a test that needs the named programs. */
export function judgedTest(programs, name, body) {
  const missing = programs.filter((program) => !isInstalled(program));
  Deno.test({
    name,
    ignore: missing.length > 0 && !Deno.env.get("CI"),
    async fn(context) {
      if (missing.length > 0) throw new Error(`not installed: ${missing.join(", ")}`);
      await body(context);
    },
  });
}

/** Runs a program to its end and returns `{ code, stdout, stderr }` with the output as text. */
export function runProgram(program, args, options = {}) {
  const { code, stdout, stderr } = new Deno.Command(program, { args, stdin: "null", ...options })
    .outputSync();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** Calls `body` with a new folder, and removes the folder afterwards. */
export async function inTemporaryFolder(body) {
  const folder = await Deno.makeTempDir({ prefix: "pic18-" });
  try {
    return await body(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
