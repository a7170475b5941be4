// A game as a component: the page and the playground both mount this.

import { describe } from "./description.js";
import { element } from "./dom.js";
import { Session } from "./session.js";
import { GameView } from "./view.js";

/**
 * @import { Problem } from "./problems.js"
 * @import { State } from "./session.js"
 *
 * @typedef {object} MountOptions
 * @property {() => Worker} startWorker Starts `worker.js`; called again after a game is stopped.
 * @property {bigint} [seed] Outlasts a restart and a saved game's seed. Otherwise it is fresh.
 * @property {string} [saved] A saved game or an input file, to replay first.
 * @property {boolean} [offersStop] Whether a long think has its own Stop button. By default it has.
 * @property {boolean} [isCompact] For a small pane: no title, and smaller controls.
 * @property {boolean} [takesFocus]
 * @property {(state: State) => void} [onState]
 * @property {(problem: Problem) => void} [onProblem] Hears each run-time error.
 */

const TOO_OLD =
  "This browser is too old to play this game. It needs WebAssembly with tail calls, " +
  "as in Chrome or Edge 112, Firefox 121, Safari 18.2, or any later version.";

/** A module whose one function makes a vector, and then calls itself in tail position. */
const PROBE = "\0asm\x01\0\0\0\x01\x04\x01`\0\0\x03\x02\x01\0\n\v\x01\t\0A\0\xFD\x0F\x1A\x12\0\v";

/** @param {string} binary A byte in each character. */
export function bytesOf(binary) {
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

/**
 * Starts a game at the end of `parent`. To replace it, remove it and mount another.
 * @param {Element} parent
 * @param {Uint8Array} moduleBytes
 * @param {MountOptions} options
 */
export function mount(parent, moduleBytes, options) {
  const root = element("div", "bogl-game", { tabindex: -1 });
  parent.append(root);
  if (options.takesFocus) root.focus({ preventScroll: true });
  /** @type {Session | undefined} */
  let session;
  /** @type {GameView | undefined} */
  let view;
  /** @type {State | undefined} */
  let state;
  /** @type {Problem | undefined} */
  let problem;

  const onChange = () => {
    if (!session) return;
    view?.update();
    if (state !== session.turn.state) options.onState?.((state = session.turn.state));
    if (problem === session.notice?.problem) return;
    problem = session.notice?.problem;
    if (problem) options.onProblem?.(problem);
  };
  /** @param {string} message */
  const refuse = (message) => {
    root.replaceChildren(element("p", "alert", { role: "alert" }, message));
    options.onState?.("failed");
  };
  const start = async () => {
    if (!globalThis.WebAssembly?.validate(bytesOf(PROBE))) return refuse(TOO_OLD);
    const bytes = new Uint8Array(moduleBytes);
    const game = describe(await WebAssembly.compile(bytes));
    if (root.parentNode !== parent) return;
    session = new Session(game, bytes, { ...options, onChange });
    view = new GameView(root, session, options);
    session.start();
    if (options.saved !== undefined) view.open(options.saved);
  };
  start().catch((error) => refuse(`This game cannot start in this browser: ${error}`));

  return {
    /** Ends a think, and takes back the move that led to it. */
    stop: () => session?.stop(),
    /** @param {File | undefined} file A saved game. */
    open: (file) => view?.openFile(file),
    remove() {
      session?.close();
      root.remove();
    },
  };
}
