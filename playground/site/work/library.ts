import type { Work } from "../protocol.ts";
import { VERSION, workIn } from "./record.ts";

const PREFIX = "boglc.work.";

export interface Entry {
  id: string;
  work: Work;
  /** In milliseconds since 1970. */
  changed: number;
}

/**
 * Every program in this browser, each under its own key so that tabs do not write over each other.
 * It uses `localStorage` because a write there is done before the page can be closed.
 */
export class Library {
  /** What the browser refused to store. It lasts as long as the page. */
  readonly #unkept = new Map<string, Entry>();

  constructor(private readonly onKept: (isAllKept: boolean) => void) {}

  get isAllKept(): boolean {
    return this.#unkept.size === 0;
  }

  /** The latest first. */
  list(): Entry[] {
    const keys = unlessRefused(() => Object.keys(localStorage)) ?? [];
    const stored = keys
      .filter((key) => key.startsWith(PREFIX))
      .map((key) => key.slice(PREFIX.length));
    const ids = [...new Set([...stored, ...this.#unkept.keys()])];
    return ids.flatMap((id) => this.read(id) ?? []).sort((a, b) => b.changed - a.changed);
  }

  has(id: string): boolean {
    return unlessRefused(() => PREFIX + id in localStorage) ?? false;
  }

  /** Nothing for a record that is damaged, or of a later version. Those are left as they are. */
  read(id: string): Entry | undefined {
    return (
      this.#unkept.get(id) ??
      unlessRefused(() => {
        const json = JSON.parse(localStorage.getItem(PREFIX + id) ?? "") as Record<string, unknown>;
        const work = json.version === VERSION ? workIn(json) : undefined;
        return work && { id, work, changed: Number(json.changed) || 0 };
      })
    );
  }

  write(id: string, work: Work): void {
    this.#unkept.set(id, { id, work, changed: Date.now() });
    this.#store();
  }

  /** Stores the work as a new entry, under a name that no other has. */
  add(work: Work): Entry {
    const taken = new Set(this.list().map((entry) => entry.work.name));
    const stem = work.name.replace(/ \d+$/, "");
    let name = work.name;
    for (let number = 2; taken.has(name); number++) name = `${stem} ${number}`;
    const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
    const entry = { id, work: { ...work, name }, changed: Date.now() };
    this.write(id, entry.work);
    return entry;
  }

  remove(id: string): void {
    this.#unkept.delete(id);
    unlessRefused(() => localStorage.removeItem(PREFIX + id));
    this.#store();
  }

  #store(): void {
    for (const { id, work, changed } of this.#unkept.values()) {
      unlessRefused(() => {
        localStorage.setItem(PREFIX + id, JSON.stringify({ version: VERSION, ...work, changed }));
        this.#unkept.delete(id);
      });
    }
    this.onKept(this.isAllKept);
  }
}

/** Storage throws when it is full or switched off. */
export function unlessRefused<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
