// Joins the parts of the page.

import { Builds } from "./builds.ts";
import { Compiler, loadModule } from "./compiler.ts";
import { button, byId } from "./dom.ts";
import { Checking } from "./editor/checking.ts";
import { Editors } from "./editor/editors.ts";
import { nameOf } from "./editor/problem-card.ts";
import { runningExamples } from "./examples.ts";
import { Expressions } from "./expressions.ts";
import { attempt, clearNotice, notify } from "./notices.ts";
import { playtesting } from "./playtest.ts";
import type { Line, Work } from "./protocol.ts";
import { refusing, Stage } from "./stage.ts";
import { Tabs } from "./tabs.ts";
import { offerLibrary, offerShelf } from "./work/choosing.ts";
import { Desk } from "./work/desk.ts";
import { offerDownloads } from "./work/downloads.ts";
import { Library } from "./work/library.ts";
import { offerOpening } from "./work/opening.ts";
import { tidyName } from "./work/record.ts";
import { offerSharing } from "./work/sharing.ts";

const BLANK: Work = { name: "my-game", program: "", prelude: "" };
const FIRST: Work = { ...BLANK, ...FIRST_EXAMPLE };

const module = loadModule();
// Two workers, so that a long build does not hold up the editor.
const checker = new Compiler(module);
const builder = new Compiler(module);
const builds = new Builds(builder);

const nameField = byId("name", HTMLInputElement);
const library = new Library((isAllKept) => (byId("unkept", HTMLElement).hidden = isAllKept));
const desk = new Desk(library, FIRST, { opened, followed, parted });
const work = (): Work => desk.work;
const editors = new Editors(checker, work, (part, text) => {
  desk.edit({ [part]: text });
  checking.check();
});
const checking = new Checking(checker, editors, work);
const side = new Tabs(["stage", "tutorial", "manual"]);
const stage = new Stage(revealStage, (work, fault) => checking.markFault(work, fault));
const expressions = new Expressions(builder, stage, work);

function opened(work: Work): void {
  editors.open(work);
  stage.clear();
  expressions.clear();
  clearNotice();
  showName(work);
  checking.check();
  builds.prepare(work);
}

function followed(work: Work): void {
  editors.follow(work);
  showName(work);
  checking.check();
}

function parted(work: Work, other: string): void {
  showName(work);
  const openOther = (): void => {
    const entry = library.read(other);
    if (entry) desk.open(entry);
  };
  const text = `Another tab changed this program. Both versions are kept: this one is \`${work.name}\`.`;
  notify(text, button({}, openOther, "Open the other one"));
}

function revealStage(): void {
  side.show("stage");
  byId("side", HTMLElement).scrollIntoView({ block: "nearest" });
}

function showName({ name }: Work): void {
  nameField.value = name;
  document.title = `${name} · BoGL playground`;
}

function play(saved?: string): void {
  const { work } = desk;
  expressions.clear();
  stage.show(async (scene, signal) => {
    const built = await builds.game(work, signal);
    if ("refusal" in built) scene.append(...refusing(built.refusal));
    else await stage.playing(work, built.module, saved)(scene, signal);
  });
}

function linkTo(line: Line): HTMLElement {
  return button({ class: "link" }, () => editors.select(editors.scrollToLine(line)), nameOf(line));
}

/** What a button asks for by its `data-action`, in the toolbars and in the tutorial. */
const actions: Record<string, (text: string) => void> = {
  play: () => play(),
  examples: () => stage.show(runningExamples(builder, work(), linkTo)),
  playtest: () => stage.show(playtesting(builder, work(), linkTo, play)),
  format: () => attempt(() => editors.format()),
  new: () => {
    desk.bring(BLANK);
    editors.views.program.focus();
  },
  begin: (text) => desk.bring({ name: "tutorial", program: `${text}\n`, prelude: "" }),
  append: (text) => editors.append(text),
  evaluate: (text) => expressions.evaluate(text),
  manual: () => side.show("manual"),
  tutorial: () => side.show("tutorial"),
  shelf: () => byId("shelf", HTMLDialogElement).showModal(),
};

for (const control of document.querySelectorAll<HTMLElement>("[data-action]")) {
  const { action = "", text = "" } = control.dataset;
  control.addEventListener("click", () => actions[action]?.(text));
}
addEventListener("keydown", (event) => {
  const shortcut = { Enter: () => play(), s: () => byId("download", HTMLElement).click() }[
    event.key
  ];
  if (!shortcut || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  shortcut();
});
addEventListener("beforeunload", (event) => {
  if (!library.isAllKept) event.preventDefault();
});
nameField.addEventListener("input", () => desk.edit({ name: tidyName(nameField.value) }));
nameField.addEventListener("blur", () => showName(work()));

opened(work());
offerShelf(desk);
offerLibrary(desk, library);
offerOpening({ desk, compiler: checker, shownPart: () => editors.tabs.shown, replay: play });
offerDownloads(desk, builder);
offerSharing(desk);

// There is no service worker over plain HTTP or in some private windows. The page works without.
void module
  .then(() => navigator.serviceWorker.register("service-worker.js"))
  .catch(() => undefined);
