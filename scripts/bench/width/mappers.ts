// The rows of the suite `width` that compare a mapper's reading with a local thread's. Each has one core.
import { toInputFlags } from "../../../driver/base/input-options";
import { bundlePath } from "../../../driver/base/paths";
import type { ReadOptions } from "../../../driver/input/read-options";
import { planRemoteInput } from "../../../driver/input/remote";
import { shipPlainly } from "../../../driver/runners/ship";
import { contract } from "../../../lib/rounds/contract";
import { listTaskFlags } from "../../../lib/task/memory";
import { ANY_FOLDER, encodeSteps, STEP_MAPPER } from "../../../lib/task/step-settings";
import { type Bench, tell } from "../bench";
import { pinCores } from "../race";
import { INPUTS, type Provider } from "./inputs";
import { changing, type Enter, labelling, type Work } from "./work";

/** The first mapper of `auto`, on a whole file as its split, with the variables that the driver would give it. */
function mapping(input: Provider, options: ReadOptions): Enter {
  return async (bench: Bench) => {
    const file = await input(bench);
    const context = { signal: bench.signal, log: { notice(): void {}, warn: tell, progress(): void {} } };
    const { raw } = await planRemoteInput([file], options, context, (name, content) =>
      shipPlainly(bench.scratch, name, content),
    );
    const steps = { step: contract(), inputs: { [ANY_FOLDER]: {} }, after: [], asRows: false };
    return {
      argv: [process.execPath, ...listTaskFlags(), bundlePath(STEP_MAPPER)],
      env: { ...raw.env, ...encodeSteps(steps).env, mapreduce_map_input_start: "0" },
      stdin: file,
      stdout: "blocks",
      // Another build's mapper may expect other variables.
      skipsBaseline: true,
    };
  };
}

function onOneCore(enter: Enter): Enter {
  return async (bench: Bench) => pinCores(await enter(bench), 1);
}

function compare(name: string, input: Provider, options: ReadOptions = {}): Work {
  const local = changing(labelling(input, ...toInputFlags(options)), { check: undefined });
  return {
    name,
    enter: onOneCore(mapping(input, options)),
    reference: { name: "a local thread", enter: onOneCore(local) },
    mostTime: 1.25,
  };
}

export const MAPPERS: Work[] = [
  compare("R-MAT", INPUTS.rmat),
  compare("few integers", INPUTS.fewIntegers),
  compare("few UUIDs", INPUTS.fewIdsPlain),
  compare("few UUIDs, wide CSV", INPUTS.fewIdsWide, { score: "match_probability", minScore: 0.9 }),
  compare("few UUIDs, JSON Lines", INPUTS.fewIdsJsonLines),
];
