/** The `pic18` program. It loads only the subcommand that was asked for. */

import { dispatch } from "./cli/dispatch.ts";

if ("postMessage" in self) {
  // A batch build starts its threads from this module, the only one that every packaging keeps.
  const thread = self as unknown as Worker;
  thread.onmessage = async ({ data }) => {
    const { serve } = await import("./cli/build_pool.ts");
    thread.postMessage(await serve(data));
  };
} else {
  Deno.exit(await dispatch(Deno.args));
}
