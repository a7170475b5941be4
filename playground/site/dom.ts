// Elements are made from nodes and never from markup, so a program's text stays text.

export type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function button(
  attributes: Record<string, string>,
  press: () => void,
  ...children: Child[]
): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, ...children);
  made.addEventListener("click", press);
  return made;
}

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} called ${id}`);
  return found;
}

export function onPress(id: string, press: () => void): void {
  byId(id, HTMLButtonElement).addEventListener("click", press);
}

/** A sentence with its `quoted` parts set as code. */
export function prose(text: string): Child[] {
  return text
    .split(/`([^`]+)`/)
    .map((piece, index) => (index % 2 ? element("code", {}, piece) : piece));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
