// Times a page in Chromium, from its first answer to its result:
//
//     node time.js game.html RUNS ANSWER...
//
// Each run has a new page, so it pays for the browser's compiling, as a player does.

import { pathToFileURL } from "node:url";
import { startChromium } from "./chromium.js";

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

const [path, runs, ...answers] = process.argv.slice(2);
const browser = await startChromium();
try {
  const seconds = [];
  let result = "";
  while (seconds.length < Number(runs)) {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(path).href);
    await page.waitForSelector("[data-state=waiting]");
    const run = await page.evaluate(playAndTime, answers);
    seconds.push(run.seconds);
    result = run.result;
    await page.close();
  }
  console.log(JSON.stringify({ seconds, result }));
} finally {
  await browser.close();
}
