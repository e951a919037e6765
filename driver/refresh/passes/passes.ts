// The passes of one refresh over stored rows: on this machine's threads where it can, and otherwise by jobs.

import type { Reading, Tallies } from "../../../lib/generation/pass";
import type { PassSpec } from "../../../lib/generation/pass-spec";
import type { Table } from "../../../lib/generation/tables";
import { BlockCutter, type LineBlock } from "../../../lib/rows/line-blocks";
import type { RunConfig } from "../../base/config";
import type { Context } from "../../base/log";
import type { JobSummary } from "../../base/summary";
import type { JobChain } from "../../jobs/chain";
import { readBytes } from "../../jobs/datasets";
import { fetchDataset } from "../../jobs/fetch";
import type { PriorLabels } from "../../labels/prior";
import type { Dataset } from "../../runners/runner";
import type { OpenChain } from "../../solve/open-chain";
import { openChain } from "../../solve/open-chain";
import type { Store } from "../../storage/store";
import { checkReading, type StoredTable } from "../stored-table";
import { readingOf, runInto, shipPass, tallyOf } from "./by-jobs";
import { type Folders, PassThreads } from "./on-threads";
import { countBlocks } from "./pass-thread";
import { createStops, type Stops } from "./stops";

export class Passes {
  readonly usesJobs: boolean;
  private readonly threads: PassThreads;
  private opened: OpenChain | undefined;
  private readonly fetched: Map<string, Dataset> = new Map();
  /** Where each table's count pass stopped. Its rewrite looks only at those rows, so it may change no others. */
  private readonly stops: Map<string, Stops> = new Map();
  /** The tables whose checksum has been tested, which the first pass over each does. */
  private readonly checked: Set<string> = new Set();

  /** The jobs can be resumed by a run with the same `config` and `prior`. */
  constructor(
    /** The store that holds the state. */
    readonly store: Store,
    readonly config: RunConfig,
    private readonly prior: PriorLabels,
    readonly context: Context,
  ) {
    this.usesJobs = config.runner !== "local" || !store.isLocal;
    this.threads = new PassThreads(context, config.memory);
  }

  get jobs(): JobSummary[] {
    return this.opened?.chain.jobs ?? [];
  }

  /** Runs a pass whose rows are for the driver. They are given to `take` only if the table is whole. */
  async collect(table: StoredTable, given: PassSpec, take: (block: LineBlock) => void): Promise<void> {
    const [spec, check] = this.withCheck(table, given);
    const cutter = new BlockCutter(take);
    if (this.usesJobs) {
      const chain = await this.openChain();
      const describe = await shipPass(chain, await this.fetch(table), spec);
      const outcome = await chain.run(describe(spec.kind, "labels"));
      check(readingOf(table, outcome));
      for await (const chunk of readBytes(chain.runner.store, outcome.output)) cutter.write(chunk);
    } else {
      const stops = spec.kind === "count" ? createStops(countBlocks(table.parts)) : undefined;
      if (stops) this.stops.set(table.path, stops);
      const pass = { step: "reading the last labels", spec, files: table.parts, stops };
      const { reading, pieces } = await this.threads.run(pass);
      check(reading);
      for (const piece of pieces) cutter.write(piece);
    }
  }

  /** Runs a pass that writes tables into new folders. In `folders`, a parent must come before the folders within it. */
  async write(table: StoredTable, given: PassSpec, folders: Folders): Promise<Tallies> {
    const [spec, check] = this.withCheck(table, given);
    if (!this.usesJobs) {
      const stops = this.stops.get(table.path);
      const pass = { step: "writing", spec, files: table.parts, folders, stops };
      const { reading, tallies } = await this.threads.run(pass);
      check(reading);
      return tallies;
    }
    const chain = await this.openChain();
    const describe = await shipPass(chain, await this.fetch(table), spec);
    const tallies: Tallies = {};
    for (const [name, folder] of Object.entries(folders) as [Table, string][]) {
      const outcome = await runInto(chain, describe(name, name), this.store, folder);
      check(readingOf(table, outcome));
      tallies[name] = tallyOf(outcome);
    }
    return tallies;
  }

  /** Ends the workers and the jobs. After a `failure`, it keeps the jobs' outputs that a resumed run could use. */
  async close(failure?: unknown): Promise<void> {
    await this.threads.close();
    await this.opened?.close(failure);
  }

  private async openChain(): Promise<JobChain> {
    this.opened ??= await openChain(this.config, this.context, this.prior);
    return this.opened.chain;
  }

  /** Returns a table as a dataset that jobs can read, and copies it to their store if need be. */
  private async fetch({ path, rows, bytes }: StoredTable): Promise<Dataset> {
    const dataset =
      this.fetched.get(path) ?? (await fetchDataset(await this.openChain(), { kind: "dataset", path, rows, bytes }));
    this.fetched.set(path, dataset);
    return dataset;
  }

  /** Has the pass sum the table's rows if no earlier pass did. Returns its spec, and the check of what it read. */
  private withCheck(table: StoredTable, spec: PassSpec): [PassSpec, (reading: Reading) => void] {
    const isChecked = table.checksum !== undefined && !this.checked.has(table.path);
    this.checked.add(table.path);
    return [{ ...spec, isChecked }, (reading) => checkReading(table, reading, isChecked)];
  }
}
