/** The `pic18` program. It loads only the subcommand that was asked for. */

import { dispatch } from "./cli/dispatch.ts";

Deno.exit(await dispatch(Deno.args));
