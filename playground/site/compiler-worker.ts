import { host } from "../../playtest/host.js";
import { Boglc } from "./boglc.ts";
import type { FromCompiler, ToCompiler } from "./protocol.ts";

let boglc: Boglc | undefined;

addEventListener("message", ({ data }: MessageEvent<ToCompiler>) => {
  postMessage({ kind: "started" } satisfies FromCompiler);
  boglc ??= new Boglc(data.module, host);
  postMessage(boglc.ask(data.question));
});
