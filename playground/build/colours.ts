import { Boglc } from "../site/boglc.ts";
import type { Questions } from "../site/protocol.ts";

/** Gives the HTML of `text`, which is a part of the program `whole`, in the editor's colours. */
export type Colourer = (text: string, whole: string) => string;

export function colourer(module: WebAssembly.Module): Colourer {
  const boglc = new Boglc(module);
  return (text, program) => {
    const reply = boglc.ask(
      JSON.stringify({ analyse: { work: { name: "", program, prelude: "" } } }),
    );
    if (reply.kind !== "answer") throw new Error(`boglc failed: ${JSON.stringify(reply)}`);
    const { colours } = reply.answer as ReturnType<Questions["analyse"]>;
    let written = program.indexOf(text);
    const end = written + text.length;
    const upTo = (offset: number): string => escape(program.slice(written, (written = offset)));
    const marked = colours.program
      .filter(([from, to]) => from >= written && to <= end)
      .map(([from, to, kind]) => `${upTo(from)}<span class="bogl-${kind}">${upTo(to)}</span>`);
    return marked.join("") + upTo(end);
  };
}

export function escape(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
