// The Stop button ends whatever is at work: a compilation, a game's think or a run of examples.

import { byId } from "./dom.ts";

const button = byId("stop", HTMLButtonElement);
const atWork = new Set<() => void>();

button.addEventListener("click", () => atWork.forEach((stop) => stop()));

export function setStoppable(stop: () => void, isAtWork: boolean): void {
  if (isAtWork) atWork.add(stop);
  else atWork.delete(stop);
  // Not `disabled`, which would drop the keyboard's focus.
  button.setAttribute("aria-disabled", String(atWork.size === 0));
}

/** Runs a task that Stop aborts. */
export async function stoppable<T>(
  task: (signal: AbortSignal) => Promise<T>,
  controller = new AbortController(),
): Promise<T> {
  const stop = (): void => controller.abort(new Error("Stopped."));
  setStoppable(stop, true);
  try {
    return await task(controller.signal);
  } finally {
    setStoppable(stop, false);
  }
}
