import { defineConfig } from "@playwright/test";
import { launchOptions } from "../web/tools/chromium.js";

export default defineConfig({
  testDir: "tests",
  outputDir: "../target/playground-tests",
  workers: 2,
  forbidOnly: true,
  reporter: "list",
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: { launchOptions: launchOptions(), viewport: { width: 1366, height: 650 } },
});
