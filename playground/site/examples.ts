// The examples in comments, run as `boglc test` runs them.

import { counted } from "../../web/page/wording.js";
import type { Compiler } from "./compiler.ts";
import { element, prose } from "./dom.ts";
import type { Example, Line, Work } from "./protocol.ts";
import { inWords, run } from "./runner.ts";
import type { Act } from "./stage.ts";

const SECONDS = 5;
const SEED = 1n;

const SAMPLE = "-- >>> double(4)\n-- 8\ndouble : Int -> Int\ndouble(n) = 2 * n";

interface Verdict {
  isPassed: boolean;
  actual: string;
}

export function runningExamples(
  compiler: Compiler,
  work: Work,
  linkTo: (line: Line) => HTMLElement,
): Act {
  return async (scene, signal) => {
    const { problems } = await compiler.ask("analyse", { work }, signal);
    if (problems.some((problem) => problem.isError)) {
      throw new Error("Mend the mistakes in the program first. They are listed under it.");
    }
    const examples = await compiler.ask("examples", { text: work.program }, signal);
    const heading = element("h2", { "aria-live": "polite" }, "Running the examples…");
    const list = element("ul", { class: "verdicts" });
    scene.append(heading, list);
    let failed = 0;
    for (const example of examples) {
      const verdict = await attempt(compiler, work, example, signal).catch((error: unknown) => {
        heading.textContent = `The example on line ${example.line} did not finish`;
        throw error;
      });
      // Failures come first.
      const next = verdict.isPassed ? null : (list.children[failed++] ?? null);
      list.insertBefore(row(example, verdict, linkTo), next);
    }
    heading.textContent = `${examples.length - failed} of ${counted(examples.length, "example")} passed`;
    if (examples.length === 0) {
      heading.textContent = "This program has no examples yet";
      const advice = "An example is a comment with `>>>`, and then the answer that you expect:";
      list.replaceWith(element("p", {}, ...prose(advice)), element("pre", {}, SAMPLE));
    }
  };
}

async function attempt(
  compiler: Compiler,
  work: Work,
  example: Example,
  signal: AbortSignal,
): Promise<Verdict> {
  const { expression, inputs, line } = example;
  const built = await compiler.ask("module", { work, expression }, signal);
  if ("refusal" in built) {
    return { isPassed: false, actual: `the example does not compile: ${built.refusal.message}` };
  }
  const limit = AbortSignal.timeout(1000 * SECONDS);
  try {
    const order = { module: built.module, inputs, seed: SEED };
    const ending = await run(order, signal, limit);
    const outcome = ending.kind === "value" ? { Ok: ending.text } : { Err: ending.text };
    const isPassed = await compiler.ask("judge", { text: work.program, line, outcome }, signal);
    return { isPassed, actual: inWords(ending) };
  } catch (error) {
    if (error !== limit.reason) throw error;
    return { isPassed: false, actual: `no answer within ${SECONDS} seconds` };
  }
}

function row(
  example: Example,
  { isPassed, actual }: Verdict,
  linkTo: (line: Line) => HTMLElement,
): HTMLElement {
  const fact = (name: string, text: string): HTMLElement[] => [
    element("dt", {}, name),
    element("dd", {}, text),
  ];
  const inputs = example.inputs.length > 0 ? fact("input", example.inputs.join("; ")) : [];
  const facts = element(
    "dl",
    {},
    ...inputs,
    ...fact("expected", example.expected),
    ...fact("got", actual),
  );
  return element(
    "li",
    { class: isPassed ? "passed" : "failed" },
    element(
      "span",
      { role: "img", "aria-label": isPassed ? "Passed" : "Failed" },
      isPassed ? "✓" : "✗",
    ),
    linkTo({ part: "program", line: example.line }),
    element("code", {}, example.expression),
    ...(isPassed ? [] : [facts]),
  );
}
