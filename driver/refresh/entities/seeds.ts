// `--seed-ids`: the entities that another system has given to the nodes. They are copied among the drafts as plain rows,
// which then stand for the entities of the generation before.
import { createHash } from "node:crypto";
import { CcfError, Exit, InputError, usageError } from "../../../lib/base/errors";
import { countOf, escapeControls, quote } from "../../../lib/base/text";
import { SeededTwice } from "../../../lib/features/entities";
import { toBytes } from "../../../lib/formats/text/layout";
import { chooseMark, findMarks } from "../../../lib/generation/entity";
import { childOf } from "../../base/locations";
import type { Context } from "../../base/log";
import { type InputFile, nameOf } from "../../input/files";
import { listInputFiles } from "../../input/listing/list";
import { readPairs } from "../../input/read-pairs";
import { streamRows } from "../../jobs/job-input";
import { partName } from "../../storage/store";
import type { PlannedRefresh, Refresh } from "../draft";
import type { RefreshOptions } from "../options";
import { resolveState } from "../state";
import { describeSeedFile } from "./seed-columns";

/** The seeds count only for the generation that first has entities. */
export function takesSeeds({ options, plan }: PlannedRefresh): boolean {
  return options.seedIds !== undefined && !plan.previous?.tables;
}

export function noteIgnoredSeeds(refresh: PlannedRefresh): string[] {
  const isIgnored = refresh.options.seedIds !== undefined && !takesSeeds(refresh);
  return isIgnored ? ["--seed-ids is ignored, as the state has entities already."] : [];
}

/** Where the seeds of a draft are copied to. */
export function seedsBeside(draft: string): string {
  return `${draft}.seeds`;
}

async function listSeedFiles(path: string, options: RefreshOptions, context: Context): Promise<InputFile[]> {
  const files = await listInputFiles([await resolveState(path, context)], options, context);
  if (!files.some(({ isStream }) => isStream)) return files.filter(({ bytes }) => bytes > 0);
  throw usageError(`--seed-ids is read twice, and ${nameOf(path)} is a stream. Save it to a file.`);
}

/** Returns the refresh with its seeds, and with a mark for its own entities that none of those has. */
export async function stageSeeds(refresh: Refresh, draft: string, outer: Context): Promise<Refresh> {
  const { state, options, plan } = refresh;
  const given = options.seedIds as string;
  const file = nameOf(given);
  // The reader's notices offer options that apply only to the input.
  const context = { ...outer, log: { ...outer.log, notice: (): void => {} } };
  const refuseEmpty = (): InputError =>
    new InputError({ file, cause: "there are no seeds", remedy: "Export them again, or leave out --seed-ids." });
  const listed = await listSeedFiles(given, options, context);
  if (listed.length === 0) throw refuseEmpty();
  const reading = { ...(await describeSeedFile(listed[0], options, context)), listed };
  const [path, hash, marks] = [seedsBeside(draft), createHash("sha256"), new Set<string>()];
  async function* examine(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let unfinished = "";
    for await (const piece of pieces) {
      const text = unfinished + piece.toString("latin1");
      for (const mark of findMarks(text)) marks.add(mark);
      unfinished = text.slice(text.lastIndexOf("\n") + 1);
      hash.update(piece);
      yield piece;
    }
  }
  const { rows, bytes, skipped } = await streamRows(
    (out, afterBlock) => readPairs([], reading, context, out.batch, { afterBlock }),
    (pieces) => state.store.write(childOf(path, partName(0)), examine(pieces)),
  ).catch((error: unknown): never => {
    if (!(error instanceof InputError)) throw error;
    // Of the options that the reader may offer, only these apply to the seeds.
    const { remedy: offered = "", line } = error.fault;
    const isUsable = /--(accept|encoding|null)/.test(offered) || (line === undefined && !offered.includes("--"));
    const remedy = isUsable
      ? error.fault.remedy
      : "Each row must hold a node and its entity, as CSV below the header node,entity.";
    throw new InputError({ ...error.fault, remedy }, error.exitCode, { cause: error });
  });
  // The reader would make the other cell a node that is its own entity.
  if (skipped.nulls > 0) {
    const cause = `a node or an entity is null, in ${countOf(skipped.nulls, "cell")}`;
    throw new InputError({ file, cause, remedy: "Leave out the rows of nodes that have no entity yet." });
  }
  if (rows === 0) throw refuseEmpty();
  const seeds: Refresh["seeds"] = { rows: { kind: "dataset", path, rows, bytes }, digest: hash.digest("hex") };
  return { ...refresh, seeds, plan: { ...plan, policy: { ...plan.policy, mark: chooseMark(marks) } } };
}

/** Any other error is returned as it is. */
export function explainSeeds(error: unknown, { seedIds = "" }: RefreshOptions): unknown {
  if (!(error instanceof SeededTwice)) return error;
  const [node, ...entities] = error.cells.map((cell) => quote(toBytes(cell)));
  const cause = `${escapeControls(seedIds)}: the node ${node} has two entities, ${entities.sort().join(" and ")}`;
  return new CcfError(Exit.badInput, `${cause}, so nothing was published. Keep one row for each node.`);
}
