import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/chromium.ts";

export default defineConfig({
  testDir: "tests",
  outputDir: "../target/playground-tests",
  workers: 2,
  forbidOnly: true,
  reporter: "list",
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: { launchOptions, viewport: { width: 1366, height: 650 } },
});
