// What `build/main.ts` writes into the bundle.

declare const MODULE_FILE: string;

/** Each worker's whole script, so that one can be started again with no network. */
declare const WORKER_SCRIPTS: Record<"compiler" | "game", string>;

declare const SHELF: { name: string; players: string; shows: string; program: string }[];

/** What a first visit opens. */
declare const FIRST_EXAMPLE: { name: string; program: string };
