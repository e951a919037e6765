import { lookUp } from "../tools/lookup/lookup";
import { call } from "./call";
import { checkLookup, type LookupRequest } from "./request";

export interface LookupRow {
  node: string;
  component: string;
  /** With lasting IDs. */
  entity?: string;
  /** For an output of `thresholds`: the component at each. */
  components?: string[];
}

export interface LookupResult {
  rows: LookupRow[];
  /** Those of `ids` that have no row. */
  unknown: string[];
}

/** Finds rows, as `ccf lookup` does. An unknown ID is no failure. */
export async function lookup(request: LookupRequest): Promise<LookupResult> {
  const { signal, ids, ...options } = checkLookup(request);
  return call({ signal }, async (context): Promise<LookupResult> => {
    const found = await lookUp(ids, options, context);
    const { hasEntities, summary } = found.source;
    const hasThresholds = summary?.thresholds !== undefined && options.labelColumns === undefined;
    const rows: LookupRow[] = [];
    for await (const piece of found.rows) {
      for (const line of Buffer.from(piece).toString().split("\n").slice(0, -1)) {
        const [node, ...components] = line.split("\t");
        const [component, entity] = components;
        rows.push({ node, component, ...(hasEntities && { entity }), ...(hasThresholds && { components }) });
      }
    }
    return { rows, unknown: found.unknown };
  });
}
