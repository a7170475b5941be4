// Serves a module as a native game serves itself: each message after its length in eight bytes.

import { readFileSync } from "node:fs";
import { host } from "../../playtest/host.js";

const serve = host(new WebAssembly.Module(readFileSync(process.argv[2])));
let unread = Buffer.alloc(0);
for await (const chunk of process.stdin) {
  unread = Buffer.concat([unread, chunk]);
  if (unread.length < 8 || unread.length < 8 + unread.readUInt32LE()) continue;
  const response = serve(unread.subarray(8));
  const length = Buffer.alloc(8);
  length.writeUInt32LE(response.length);
  process.stdout.write(Buffer.concat([length, response]));
  unread = Buffer.alloc(0);
}
