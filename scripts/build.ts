// Bundles every program into one file of dist/ that runs with no node_modules.
import { mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type BuildOptions, buildSync } from "esbuild";
import { collectLicences } from "./licences";

const root: string = join(__dirname, "..");

const PROGRAMS: Record<string, string> = {
  ccf: "driver/commands/main.ts",
  worker: "driver/worker.ts",
  index: "driver/index.ts",
  parquet: "lib/formats/parquet/index.ts",
  "report-page": "driver/tools/report/page.ts",
};

/** Few runs need these, and together they would double the time of a small one. Each is a bundle that is loaded on use. */
const LIBRARIES: string[] = ["execa", "file-type", "iconv-lite", "log-update", "tinyglobby"];

function listTasks(folder: string): [string, string][] {
  return readdirSync(join(root, folder)).map((file) => [basename(file, ".ts"), `${folder}/${file}`]);
}

const OPTIONS = {
  absWorkingDir: root,
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20.15",
  alias: {
    // Node's own streams serve through2, and take a task from 226 KB to a tenth of that.
    "readable-stream": "node:stream",
    ...Object.fromEntries(LIBRARIES.map((name) => [name, `./${name}.cjs`])),
  },
  external: LIBRARIES.map((name) => `./${name}.cjs`),
  define: {
    // The package behind globs passes this to createRequire, and a CommonJS bundle has none.
    "import.meta.url": "__filename",
    // zstddec would otherwise decode its WebAssembly by fetching a data: URL, which loads Node's whole HTTP client.
    fetch: "undefined",
  },
  // The bundles are CommonJS, so import() becomes require().
  supported: { "dynamic-import": false },
  write: false,
  metafile: true,
} as const satisfies BuildOptions;

const builds = [
  // Node scans a bundle at each start, which for these is a good part of a small run. Names stay, for stack traces.
  buildSync({
    ...OPTIONS,
    entryPoints: { ...PROGRAMS, ...Object.fromEntries(LIBRARIES.map((name) => [name, require.resolve(name)])) },
    minifyWhitespace: true,
    lineLimit: 120,
  }),
  buildSync({ ...OPTIONS, entryPoints: Object.fromEntries([...listTasks("mappers"), ...listTasks("reducers")]) }),
];

/** By rename, so that a run in progress never starts half a task. */
function publish(path: string, contents: Uint8Array | string, mode: number): void {
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, contents, { mode });
  renameSync(draft, path);
}

mkdirSync(join(root, "dist"), { recursive: true });
const sources: string[] = builds
  .flatMap(({ metafile }) => Object.values(metafile.outputs))
  .flatMap(({ inputs }) => Object.keys(inputs));
publish(join(root, "dist", "LICENSES.txt"), collectLicences(root, sources), 0o644);
for (const { path, text } of builds.flatMap(({ outputFiles }) => outputFiles))
  publish(path, `#!/usr/bin/env node\n${text}`, 0o755);
