// A plain web host for the tests and the benchmark.

import { readdirSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

export const SITE = fileURLToPath(new URL("../../dist/playground", import.meta.url));

/** Not at the root, and with no type for WebAssembly, as on many a school's host. */
const PATH = "/~teacher/year%208/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export interface Host {
  address: string;
  close(): void;
}

export async function serve(folder = SITE): Promise<Host> {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://localhost");
    if (!pathname.startsWith(PATH)) return void response.writeHead(404).end();
    const name = pathname === PATH ? "index.html" : basename(pathname);
    const headers = { "content-type": TYPES[extname(name)] ?? "application/octet-stream" };
    readFile(join(folder, name)).then(
      (contents) => response.writeHead(200, headers).end(contents),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}${PATH}`,
    close: () => server.close().closeAllConnections(),
  };
}

export function gzippedBytes(): number {
  const sizes = readdirSync(SITE).map((name) => gzipSync(readFileSync(join(SITE, name))).length);
  return sizes.reduce((sum, size) => sum + size);
}
