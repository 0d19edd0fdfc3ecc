import { defineConfig } from "vite";

export default defineConfig({
  // The built site works from any folder of any host.
  base: "./",
  worker: { format: "es" },
  // The gallery is the project's fixtures.
  server: { fs: { allow: [".", "../../fixtures"] } },
});
