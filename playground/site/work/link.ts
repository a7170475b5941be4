// A link's fragment is `v1.` and then the work as JSON, compressed by zlib, in base64url.

import type { Work } from "../protocol.ts";
import { VERSION, workIn } from "./record.ts";

/** A short link can unpack to gigabytes. This is room for the largest program and prelude. */
const MOST_BYTES = 16 << 20;

export async function fragmentOf({ name, program, prelude }: Work): Promise<string> {
  const json = new Blob([JSON.stringify({ name, program, prelude })]);
  const packed = new Response(json.stream().pipeThrough(new CompressionStream("deflate")));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#v${VERSION}.${base64.replace(/\+/g, "-").replace(/\//g, "_").replace(/=/g, "")}`;
}

/** Nothing if the fragment is not meant to hold a program. What follows the data is ignored. */
export async function workInFragment(fragment: string): Promise<Work | undefined> {
  const [, version, data] = /^#v(\d+)\.([\w-]*)/.exec(fragment) ?? [];
  if (data === undefined) return undefined;
  if (Number(version) !== VERSION) {
    throw new Error("This link was made by a newer playground, so this one cannot open it.");
  }
  const work = await unpack(data).then(workIn, () => undefined);
  if (!work) throw new Error("This link is damaged. Perhaps only a part of it was copied.");
  return work;
}

async function unpack(data: string): Promise<unknown> {
  const binary = atob(data.replace(/-/g, "+").replace(/_/g, "/"));
  const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > MOST_BYTES) throw new RangeError("the link holds too much");
      output.enqueue(chunk);
    },
  });
  const stream = packed.stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream.pipeThrough(limit)).json();
}
