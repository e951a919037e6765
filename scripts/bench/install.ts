// The peers' packages, in the cache and apart from the product's dependencies.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { quote } from "../../lib/base/text";
import { type Bench, CACHE, tell } from "./bench";
import { measure } from "./measure";

const VENV: string = join(CACHE, "python");
export const PYTHON: string = join(VENV, "bin", "python");
export const JARS: string = join(CACHE, "jars");

/** A failed step is not tried again in the same run. */
const steps: Map<string, Promise<void>> = new Map();

async function runStep(marker: string, argv: string[], bench: Bench): Promise<void> {
  if (existsSync(marker)) return;
  tell(`installing: ${argv.join(" ")}`);
  await measure({ argv }, bench.scratch, bench);
  writeFileSync(marker, "");
}

/** Runs a command unless its folder notes that it once succeeded. */
function install(folder: string, name: string, argv: string[], bench: Bench): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const marker = join(folder, `.has-${name.replace(/[^\w.]+/g, "-")}`);
  const step = steps.get(marker) ?? runStep(marker, argv, bench);
  steps.set(marker, step);
  return step;
}

export async function installPython(packages: string[], bench: Bench): Promise<void> {
  await install(VENV, "venv", ["python3", "-m", "venv", VENV], bench);
  if (packages.length === 0) return;
  await install(VENV, packages.join(), [PYTHON, "-m", "pip", "install", "--quiet", ...packages], bench);
}

export function installJar(artifact: string, bench: Bench): Promise<void> {
  const argv = ["mvn", "-q", "-B", "dependency:copy", `-Dartifact=${artifact}`, `-DoutputDirectory=${JARS}`];
  return install(JARS, artifact, argv, bench);
}

/** Compiles a C++ program for this machine, once for each version of its source, and returns its path. */
export async function installProgram(source: string, bench: Bench): Promise<string> {
  const folder = join(CACHE, "programs");
  const name = `${basename(source, ".cpp")}-${createHash("sha1").update(readFileSync(source)).digest("hex").slice(0, 8)}`;
  const argv = ["g++", "-std=c++17", "-O3", "-march=native", "-pthread", "-o", join(folder, name), source];
  await install(folder, name, argv, bench);
  return join(folder, name);
}

/** Builds a commit of this repository, once, and returns its `ccf.cjs`. */
export async function installCommit(revision: string, bench: Bench): Promise<string> {
  const git = ["-C", __dirname, "rev-parse", "--show-toplevel", "--verify", "--end-of-options", `${revision}^{commit}`];
  const [root, commit] = spawnSync("git", git, { encoding: "utf8" }).stdout?.split("\n") ?? [];
  if (!commit) throw new Error(`--baseline takes a commit, or the dist/ccf.cjs of a build, not ${quote(revision)}.`);
  const folder = join(CACHE, "commits", commit);
  const script = 'git -C "$0" archive "$1" | tar -x -C "$2" && cd "$2" && sh scripts/setup.sh';
  await install(folder, "build", ["sh", "-c", script, root, commit, folder], bench);
  return join(folder, "dist", "ccf.cjs");
}

/** Those of the named Python packages that are installed, as `name version`. */
export function listVersions(names: string[]): string[] {
  const lib = join(VENV, "lib");
  const entries = existsSync(lib)
    ? readdirSync(lib).flatMap((name) => readdirSync(join(lib, name, "site-packages")))
    : [];
  return entries
    .map((entry) => /^(\w+)-(.+)\.dist-info$/.exec(entry)?.slice(1) ?? [])
    .filter(([name]) => names.includes(name))
    .map((parts) => parts.join(" "));
}
