// From Play to the first board, for each game on the shelf, in Chromium. Build the site first.
//
//     npm run bench [-- RUNS]
//
// Each run has a new browser profile. A program is compiled as it is opened, so it is timed again
// after an edit, when Play must compile it.

import { type Browser, chromium } from "@playwright/test";
import { launchOptions } from "../web/tools/chromium.js";
import { shelf } from "./build/shelf.ts";
import { gzippedBytes, serve } from "./tests/host.ts";

const TARGET_MILLISECONDS = 200;
/** About as long as it takes to choose a game and find Play. */
const PAUSE_MILLISECONDS = 1_000;

/** In the page: presses Play, and waits until a board is drawn, or else the first question. */
const PLAY = `(async () => {
  const start = performance.now();
  document.getElementById("play").click();
  do await new Promise(requestAnimationFrame);
  while (!document.querySelector("#stage :is([role=gridcell], [data-state=waiting])") && performance.now() < start + 10000);
  await new Promise((resolve) => setTimeout(resolve));
  return performance.now() - start;
})()`;

async function firstBoards(browser: Browser, address: string, name: string): Promise<number[]> {
  const page = await browser.newPage();
  const play = async (): Promise<number> => {
    await page.waitForTimeout(PAUSE_MILLISECONDS);
    return page.evaluate<number>(PLAY);
  };
  await page.goto(address);
  await page.getByText("No mistakes").waitFor();
  await page.getByRole("button", { name: "Examples", exact: true }).click();
  await page.getByRole("dialog").getByText(name, { exact: true }).click();
  const opened = await play();
  await page.getByRole("textbox", { name: "Program" }).press("Enter");
  const edited = await play();
  await page.close();
  return [opened, edited];
}

function row(name: string, cells: string[]): void {
  console.log(name.padEnd(22) + cells.map((cell) => cell.padStart(16)).join(""));
}

const runs = Number(process.argv[2] ?? 3);
const host = await serve();
const browser = await chromium.launch(launchOptions());
row(`median of ${runs}`, ["as opened, ms", "edited, ms", `slower / ${TARGET_MILLISECONDS}`]);
for (const { name } of shelf("../examples")) {
  const times: number[][] = [];
  while (times.length < runs) times.push(await firstBoards(browser, host.address, name));
  const medians = [0, 1].map((at) => times.map((run) => run[at]).sort((a, b) => a - b)[runs >> 1]);
  const ratio = Math.max(...medians) / TARGET_MILLISECONDS;
  row(name, [...medians.map((median) => median.toFixed(0)), ratio.toFixed(2)]);
}
console.log(`the site, gzipped: ${Math.round(gzippedBytes() / 1000)} kB`);
await browser.close();
host.close();
