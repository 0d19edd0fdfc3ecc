import { execSync } from "node:child_process";
import { defineConfig } from "@playwright/test";

const SITE = "http://127.0.0.1:4183";

export default defineConfig({
  // Other tests share the machine, and none here is about time.
  timeout: 300_000,
  expect: { timeout: 30_000 },
  workers: 1,
  reporter: "list",
  projects: [
    { name: "tests", testDir: "tests" },
    { name: "bench", testDir: "bench" },
  ],
  use: {
    baseURL: SITE,
    viewport: { width: 1366, height: 768 },
    permissions: ["clipboard-read", "clipboard-write"],
    launchOptions: {
      executablePath:
        process.env.EFSC_CHROMIUM ?? execSync("command -v chromium").toString().trim(),
    },
  },
  webServer: { command: "vite preview --host 127.0.0.1 --port 4183 --strictPort", url: SITE },
});
