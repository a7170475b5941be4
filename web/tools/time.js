// Times a page in Chromium, from its first answer to its result:
//
//     node time.js game.html RUNS ANSWER...
//
// Each run has a new page, so it pays for the browser's compiling, as a player does.

import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { launchOptions } from "./chromium.js";

/** The browser is at rest once it works for less than a tenth of such a pause. */
const PAUSE_SECONDS = 0.25;
const MOST_PAUSES = 40;

/**
 * Runs in the page.
 * @param {string[]} answers
 * @returns {Promise<{ seconds: number, result: string }>}
 */
function playAndTime(answers) {
  const field = /** @type {HTMLInputElement} */ (document.querySelector("[aria-label=Move]"));
  const [status, alert] = ["status", "alert"].map((role) =>
    document.querySelector(`[role=${role}]`),
  );
  return new Promise((resolve, reject) => {
    const start = performance.now();
    new MutationObserver(() => {
      const [result, complaint] = [status?.textContent, alert?.textContent];
      if (result) resolve({ seconds: (performance.now() - start) / 1000, result });
      if (complaint) reject(new Error(complaint));
    }).observe(document.body, { childList: true, subtree: true });
    for (const answer of answers) {
      field.value = answer;
      field.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
    }
  });
}

/**
 * A new window keeps Chromium busy for a second or so, which on few cores would slow the game.
 * @param {import("playwright-core").Browser} browser
 */
async function waitForRest(browser) {
  const session = await browser.newBrowserCDPSession();
  let before = -Infinity;
  for (let pauses = 0; pauses < MOST_PAUSES; pauses++) {
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    const worked = processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
    if (Math.abs(worked - before) < PAUSE_SECONDS / 10) break;
    before = worked;
    await sleep(1000 * PAUSE_SECONDS);
  }
  await session.detach();
}

const [path, runs, ...answers] = process.argv.slice(2);
const browser = await chromium.launch(launchOptions());
try {
  const seconds = [];
  let result = "";
  while (seconds.length < Number(runs)) {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(path).href);
    await page.waitForSelector("[data-state=waiting]");
    await waitForRest(browser);
    const run = await page.evaluate(playAndTime, answers);
    seconds.push(run.seconds);
    result = run.result;
    await page.close();
  }
  console.log(JSON.stringify({ seconds, result }));
} finally {
  await browser.close();
}
