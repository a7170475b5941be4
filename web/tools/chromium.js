// How Playwright starts the Chromium that `CHROMIUM` names, or else the one on the PATH, with no
// network use.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function launchOptions() {
  const candidates = (process.env.PATH ?? "").split(delimiter).map((at) => join(at, "chromium"));
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath) throw new Error("there is no chromium on the PATH, and CHROMIUM is not set");
  return { executablePath, args: QUIET };
}
