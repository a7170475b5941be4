import type { Work } from "../protocol.ts";
import { type Entry, type Library, unlessRefused } from "./library.ts";
import { haveSameTexts } from "./record.ts";

const OPEN_KEY = "boglc.open";

export interface DeskListener {
  /** Another program is now the open one. */
  opened(work: Work): void;
  /** Another tab changed the open program. */
  followed(work: Work): void;
  /** Two tabs changed one program. This tab goes on in a copy, and `other` has the rest. */
  parted(work: Work, other: string): void;
}

/** The program that this tab has open. Each edit is stored at once. */
export class Desk {
  #id: string;
  #work: Work;
  #isEdited = false;

  /** Opens what this tab had open, or else the latest program, or else `first`. */
  constructor(
    private readonly library: Library,
    private readonly first: Work,
    private readonly listener: DeskListener,
  ) {
    const id = unlessRefused(() => sessionStorage.getItem(OPEN_KEY));
    ({ id: this.#id, work: this.#work } = (id ? library.read(id) : undefined) ?? this.#latest());
    this.#remember();
    addEventListener("storage", () => this.#catchUp());
    addEventListener("pageshow", () => this.#catchUp());
  }

  get id(): string {
    return this.#id;
  }

  get work(): Work {
    return this.#work;
  }

  /** Opens a program from outside beside the others. One that is already there is not doubled. */
  bring(work: Work): void {
    const same = this.library.list().find((entry) => haveSameTexts(entry.work, work));
    this.open(same ?? this.library.add(work));
  }

  open(entry: Entry): void {
    ({ id: this.#id, work: this.#work } = entry);
    this.#isEdited = false;
    this.#remember();
    this.listener.opened(this.#work);
  }

  edit(change: Partial<Work>): void {
    const isContested = this.#isChangedElsewhere();
    this.#work = { ...this.#work, ...change };
    this.#isEdited = true;
    if (isContested) this.#part();
    else this.library.write(this.#id, this.#work);
  }

  remove(id: string): void {
    this.library.remove(id);
    if (id === this.#id) this.open(this.#latest());
  }

  #latest(): Entry {
    return this.library.list()[0] ?? this.library.add(this.first);
  }

  #isChangedElsewhere(): boolean {
    const stored = this.library.read(this.#id);
    return stored ? !haveSameTexts(stored.work, this.#work) : this.library.has(this.#id);
  }

  /** A tab that was only looking follows the one that writes. One that has written keeps its own. */
  #catchUp(): void {
    const stored = this.library.read(this.#id);
    if (this.#isEdited && this.#isChangedElsewhere()) {
      this.#part();
    } else if (stored && (stored.work.name !== this.#work.name || this.#isChangedElsewhere())) {
      this.#work = stored.work;
      this.listener.followed(stored.work);
    }
  }

  #part(): void {
    const other = this.#id;
    ({ id: this.#id, work: this.#work } = this.library.add(this.#work));
    this.#remember();
    this.listener.parted(this.#work, other);
  }

  #remember(): void {
    unlessRefused(() => sessionStorage.setItem(OPEN_KEY, this.#id));
  }
}
