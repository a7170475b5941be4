// Writes the site, around a compiled module.
//
//     npm run build -- MODULE CRATE-LICENCES FOLDER

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync, type BuildOptions } from "esbuild";
import { colourer } from "./colours.ts";
import { manual, tutorial } from "./reading.ts";
import { shelf } from "./shelf.ts";

const [moduleFile, crateLicences, folder] = process.argv.slice(2);
if (!moduleFile || !crateLicences || !folder)
  throw new Error("usage: npm run build -- MODULE CRATE-LICENCES FOLDER");

const files = new Map<string, string | Uint8Array>();
const packages = new Set<string>();

const read = (path: string): string => readFileSync(path, "utf8");

function hash(...contents: (string | Uint8Array)[]): string {
  return contents
    .reduce((sum, each) => sum.update(each), createHash("sha256"))
    .digest("hex")
    .slice(0, 10);
}

/** Names a file after its contents, so that no cache can mix the files of two builds. */
function add(extension: string, contents: string | Uint8Array): string {
  const name = `playground-${hash(contents)}.${extension}`;
  files.set(name, contents);
  return name;
}

function bundle(entry: string, constants: Record<string, unknown> = {}): string {
  const define = Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]);
  const { outputFiles, metafile } = buildSync({
    entryPoints: [entry],
    define: Object.fromEntries(define) as BuildOptions["define"],
    target: ["chrome112", "firefox121", "safari18"],
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  for (const input of Object.keys(metafile.inputs)) {
    const found = /^node_modules\/(@[^/]+\/)?[^/]+/.exec(input);
    if (found) packages.add(found[0]);
  }
  return outputFiles.map((file) => file.text).join("");
}

function licences(ofCrates: string): string {
  const ofPackages = [...packages].sort().map((path) => {
    const names = readdirSync(path).filter((name) => /^licen[cs]e/i.test(name));
    const texts = names.map((name) => read(join(path, name)));
    return `\n======== ${path.replace("node_modules/", "")}\n\n${texts.join("")}`;
  });
  return [read("../LICENSE"), ...ofPackages, ofCrates].join("");
}

const module = readFileSync(moduleFile);
const colour = colourer(new WebAssembly.Module(module));
const games = shelf("../examples");
const first = games.find((game) => game.name === "tictactoe");
if (!first) throw new Error("the shelf has no tictactoe");

const script = bundle("site/main.ts", {
  MODULE_FILE: add("wasm", module),
  SHELF: games,
  FIRST_EXAMPLE: { name: first.name, program: first.program },
  WORKER_SCRIPTS: {
    compiler: bundle("site/compiler-worker.ts"),
    game: bundle("../web/page/worker.js"),
  },
});
const blanks: Record<string, string> = {
  script: add("js", script),
  styles: add("css", bundle("site/styles/index.css")),
  tutorial: tutorial(read("../docs/tutorial.md"), colour),
  manual: manual(read("../docs/language.md"), colour),
};
const page = read("site/index.html").replace(/{{(\w+)}}/g, (_, name: string) => blanks[name] ?? "");
files
  .set("index.html", page)
  .set("icon.svg", read("site/icon.svg"))
  .set("licences.txt", licences(read(crateLicences)));
const kept = { FILES: [...files.keys()], BUILD: hash(...files.values()) };
files.set("service-worker.js", bundle("site/offline/service-worker.ts", kept));

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const [name, contents] of files) writeFileSync(join(folder, name), contents);
