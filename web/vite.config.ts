/// <reference types="vitest/config" />
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { defineConfig, type Plugin } from "vite";

const BASE = "/static/web/";
// The oldest browsers that Muster supports. The build rewrites newer syntax for them, but adds no missing API.
const BROWSERS = ["chrome111", "edge111", "firefox121", "safari16.4", "ios16.4"];

const WORKER = ["service-worker.js", "service-worker-pages.js"];
// The last two draw a page's notification, which may come when the server cannot be reached.
const PUBLIC_FILES = ["icon.svg", "manifest.json", "icon-192.png", "badge.png"];

const isFont = (name: string) => name.endsWith(".woff2");
const isExtraAlphabet = (name: string) => isFont(name) && !name.includes("latin-wght");

/** Writes the service worker with the lists of built files, and a compressed copy of each for the server. */
function offline(): Plugin {
  return {
    name: "offline",
    writeBundle({ dir }, bundle) {
      const assets = Object.keys(bundle).filter((name) => name.startsWith("assets/"));
      // A font is compressed already.
      for (const name of assets.filter((name) => !isFont(name)))
        writeFileSync(`${dir}/${name}.gz`, gzipSync(readFileSync(`${dir}/${name}`), { level: 9 }));
      const list = (names: string[]) => JSON.stringify(names.map((name) => BASE + name));
      const files = list([...assets.filter((name) => !isExtraAlphabet(name)), ...PUBLIC_FILES]);
      const onceUsed = list(assets.filter(isExtraAlphabet));
      const version = createHash("sha256")
        .update(files + onceUsed)
        .digest("hex")
        .slice(0, 12);
      const header = `const VERSION = "${version}";\nconst FILES = ${files};\nconst KEPT_ONCE_USED = ${onceUsed};\n`;
      writeFileSync(`${dir}/sw.js`, header + WORKER.map((part) => readFileSync(part, "utf8")).join(""));
    },
  };
}

/** The license of the font, the icons and each library that the client ships. */
function licenses(): string {
  const lock: Record<string, { dev?: boolean; version: string }> = JSON.parse(
    readFileSync("package-lock.json", "utf8"),
  ).packages;
  // An optional package may not be installed.
  const shipped = Object.entries(lock).filter(([path, { dev }]) => path && !dev && existsSync(path));
  const notices = shipped.map(([path, { version }]) => {
    const file = readdirSync(path).find((name) => /^license/i.test(name));
    if (!file) throw new Error(`${path} has no license file to ship with it.`);
    return `# ${path.replace("node_modules/", "")} ${version}\n\n${readFileSync(`${path}/${file}`, "utf8").trim()}\n`;
  });
  return notices.join("\n");
}

/** Files under fixed names. The server's own pages import the tokens. */
function plainFiles(): Plugin {
  return {
    name: "plain-files",
    generateBundle() {
      this.emitFile({ type: "asset", fileName: "licenses.txt", source: licenses() });
      this.emitFile({ type: "asset", fileName: "tokens.css", source: readFileSync("src/styles/tokens.css") });
    },
  };
}

export default defineConfig({
  base: BASE,
  plugins: [offline(), plainFiles()],
  build: { target: BROWSERS, outDir: "../hub/static/web", emptyOutDir: true },
  test: { environment: "happy-dom", restoreMocks: true, unstubGlobals: true },
});
