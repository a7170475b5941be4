import { button, byId, type Child, element, messageOf, prose } from "./dom.ts";

const place = byId("notice", HTMLElement);

/** Shows one line under the toolbar, in place of the last. */
export function notify(text: string, ...controls: Child[]): void {
  show({}, text, controls);
}

export function warn(text: string): void {
  show({ role: "alert" }, text, []);
}

export function clearNotice(): void {
  place.replaceChildren();
}

/** Starts a task, and shows why if it fails. */
export function attempt(task: () => Promise<void>): void {
  task().catch((error: unknown) => warn(messageOf(error)));
}

function show(attributes: Record<string, string>, text: string, controls: Child[]): void {
  const close = button({ class: "close", "aria-label": "Close the notice" }, clearNotice, "×");
  const words = element("p", attributes, ...prose(text));
  place.replaceChildren(element("div", {}, words, ...controls, close));
}
