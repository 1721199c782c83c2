/** A worker that serves the checkout on loopback, as plain text like a code host, and posts its port. */

import { ROOT } from "../support/checkout.ts";

Deno.serve(
  { hostname: "127.0.0.1", port: 0, onListen: ({ port }) => self.postMessage(port) },
  async (request) => {
    const bytes = await Deno.readFile(ROOT + new URL(request.url).pathname.slice(1));
    return new Response(bytes, { headers: { "content-type": "text/plain; charset=utf-8" } });
  },
);
