// The page that boglc writes: one game, from the module and the worker that are in the file.

import { bytesOf, mount } from "./game.js";
import { parseSeed } from "./saved.js";

/** @param {string} id */
const embedded = (id) => document.getElementById(id)?.textContent ?? "";

const workerUrl = URL.createObjectURL(new Blob([embedded("worker")], { type: "text/javascript" }));
const home = /** @type {HTMLElement} */ (document.querySelector("main"));
home.replaceChildren();
const mounted = mount(home, bytesOf(atob(embedded("module"))), {
  startWorker: () => new Worker(workerUrl),
  seed: parseSeed(/[#?&]seed=(\d+)/.exec(location.search + location.hash)?.[1] ?? ""),
  takesFocus: true,
});
onhashchange = () => location.reload();
ondragover = (event) => event.preventDefault();
ondrop = (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  mounted.open(event.dataTransfer.files[0]);
};
