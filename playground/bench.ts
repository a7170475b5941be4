// From Play to the first board, for each game on the shelf, in Chromium. Build the site first.
//
//     npm run bench [-- RUNS]
//
// Each run is the first Play in a new browser profile, so nothing compiled is left from another.

import { type Browser, chromium } from "@playwright/test";
import { shelf } from "./build/shelf.ts";
import { launchOptions } from "./tests/chromium.ts";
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

async function firstBoard(browser: Browser, address: string, name: string): Promise<number> {
  const page = await browser.newPage();
  await page.goto(address);
  await page.getByRole("button", { name: "Examples", exact: true }).click();
  await page.getByRole("dialog").getByText(name, { exact: true }).click();
  await page.getByText("No mistakes").waitFor();
  await page.waitForTimeout(PAUSE_MILLISECONDS);
  const milliseconds = await page.evaluate<number>(PLAY);
  await page.close();
  return milliseconds;
}

const runs = Number(process.argv[2] ?? 3);
const host = await serve();
const browser = await chromium.launch(launchOptions);
console.log(`${"game".padEnd(24)}median ms  slowest ms  median/${TARGET_MILLISECONDS} ms`);
for (const { name } of shelf("../examples")) {
  const times: number[] = [];
  while (times.length < runs) times.push(await firstBoard(browser, host.address, name));
  const median = times.sort((a, b) => a - b)[runs >> 1] ?? NaN;
  const figures = [
    median.toFixed(0),
    Math.max(...times).toFixed(0),
    (median / TARGET_MILLISECONDS).toFixed(2),
  ];
  console.log(name.padEnd(21) + figures.map((figure) => figure.padStart(12)).join(""));
}
console.log(`the site, gzipped: ${Math.round(gzippedBytes() / 1000)} kB`);
await browser.close();
host.close();
