import { readFileSync } from "node:fs";
import { defineConfig } from "vite";

const licence = readFileSync("node_modules/preact/LICENSE", "utf8").trim();

// Each mode builds one page as three files in dist/, which the .NET projects embed.
export default defineConfig(({ mode }) => ({
  logLevel: "warn",
  plugins: [
    {
      name: "page",
      generateBundle() {
        this.emitFile({ type: "asset", fileName: `${mode}.html`, source: readFileSync(`src/${mode}/${mode}.html`) });
      },
    },
  ],
  build: {
    emptyOutDir: false,
    lib: {
      entry: `src/${mode}/main.tsx`,
      name: mode,
      formats: ["iife"],
      fileName: () => `${mode}.js`,
      cssFileName: mode,
    },
    rolldownOptions: { output: { postBanner: `/*! Includes Preact.\n\n${licence} */` } },
  },
}));
