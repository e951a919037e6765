// Bundles every program into one file of dist/ that runs with no node_modules.
import { chmodSync, mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";

const root: string = join(__dirname, "..");

const PROGRAMS: Record<string, string> = {
  ccf: "driver/main.ts",
  "solver-worker": "driver/in-memory/worker.ts",
  index: "driver/index.ts",
  "report-page": "driver/report/page.ts",
};

function listTasks(folder: string): [string, string][] {
  return readdirSync(join(root, folder)).map((file) => [basename(file, ".ts"), `${folder}/${file}`]);
}

const entries: [string, string][] = [...Object.entries(PROGRAMS), ...listTasks("mappers"), ...listTasks("reducers")];

const { outputFiles } = buildSync({
  absWorkingDir: root,
  entryPoints: Object.fromEntries(entries),
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20",
  // Node's own streams serve through2, and take a task from 226 KB to a tenth of that.
  alias: { "readable-stream": "node:stream" },
  // The package behind globs passes this to createRequire, and a CommonJS bundle has none.
  define: { "import.meta.url": "__filename" },
  banner: { js: "#!/usr/bin/env node" },
  write: false,
});

mkdirSync(join(root, "dist"), { recursive: true });
for (const { path, contents } of outputFiles) {
  // By rename, so that a run in progress never starts half a task.
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, contents);
  chmodSync(draft, 0o755);
  renameSync(draft, path);
}
