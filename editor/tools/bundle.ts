// Makes build/bundle, which holds all that the extension needs at run time.
import { buildSync } from "esbuild";
import { copyFileSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { grammar } from "../src/grammar";

const folder = "build/bundle";
rmSync(folder, { recursive: true, force: true });

const { metafile } = buildSync({
  entryPoints: ["src/extension.ts"],
  outdir: folder,
  bundle: true,
  minify: true,
  metafile: true,
  platform: "node",
  target: "node18",
  external: ["vscode"],
});
writeFileSync(`${folder}/grammar.json`, JSON.stringify(grammar));

// The client looks beside itself for this script when a server does not stop.
copyFileSync("node_modules/vscode-languageclient/lib/node/terminateProcess.sh", `${folder}/terminateProcess.sh`);

// The licences of the bundled libraries must go with them.
const libraries = new Set(Object.keys(metafile.inputs).flatMap((file) => file.match(/.*node_modules\/[^/]+/) ?? []));
const notices = [...libraries].sort().map((library) => {
  const licence = readdirSync(library).find((name) => /^licen[cs]e/i.test(name));
  if (!licence) throw new Error(`${library} has no licence file`);
  return `${library.split("/").pop()}\n\n${readFileSync(`${library}/${licence}`, "utf8")}`;
});
writeFileSync(`${folder}/third-party-notices.txt`, notices.join("\n\n"));
