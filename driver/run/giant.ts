// What `--max-component-size` says when it fails: which component, what holds it together, and what to do.
import { CcfError, Exit } from "../../lib/base/errors";
import { formatCount, quote } from "../../lib/base/text";
import type { RunConfig } from "../base/config";
import type { Context } from "../base/log";
import { listUnchecked } from "../input/listing/list";
import type { Solution } from "../solve/solution";
import { describeHub, listHubs } from "./hub-names";
import { type Component, findMostLinked } from "./most-linked";

const NAMED = 5;
const BY_EXPLAIN = "`ccf explain` shows what joins two of its IDs.";

async function advise(component: Component, config: RunConfig, context: Context): Promise<string> {
  const paths = [...config.inputs, config.nodes ?? [], config.exclude ?? []].flat();
  if ((await listUnchecked(paths, context)).some(({ isStream }) => isStream))
    return "Give the input as a file, which can be read twice, to be told what has the most links in it.";
  const { census, isExact } = await findMostLinked(component, config, context);
  const hubs = listHubs(census, config).largest.slice(0, NAMED);
  if (hubs.length === 0) return "";
  const what = config.linkOn === undefined ? "IDs with the most links" : "values that the most records share";
  const byDegree = config.format === "cliques" ? "" : ", or cut all such with --max-degree";
  const remedy =
    hubs[0].degree > 2
      ? `List those that should link nothing in a file for --exclude${byDegree}.`
      : `None is a hub${config.score === undefined ? "" : ", so a higher score may be needed"}.`;
  return `The ${what} in it${isExact ? "" : ", by a rough count"}: ${hubs.map(describeHub).join(", ")}. ${remedy}`;
}

/** With thresholds, it tells of the highest at which a component is too large. */
export async function describeGiant(
  { census, byThreshold = [{ census }], labels }: Pick<Solution, "census" | "byThreshold" | "labels">,
  config: RunConfig,
  context: Context,
): Promise<CcfError> {
  const { thresholds, maxComponentSize: limit = 0 } = config;
  const [{ label, size, column, minScore }] = byThreshold
    .map((counts, column) => ({
      ...counts.census.largest[0],
      column,
      minScore: thresholds?.[column] ?? config.minScore,
    }))
    .filter((largest): boolean => largest.size > limit)
    .sort((a, b) => Number(b.minScore) - Number(a.minScore));
  const component = { label, size, rows: labels.text(), field: column + 1 };
  // The failure is the size, whatever else goes wrong.
  const advice = await advise(component, { ...config, thresholds: undefined, minScore }, context).catch((): string => {
    context.signal.throwIfAborted();
    return "";
  });
  const where = thresholds ? `at the threshold ${minScore}, ` : "";
  const sizes = `${formatCount(size)} ${config.linkOn === undefined ? "nodes" : "records"}, more than --max-component-size ${limit}`;
  const problem = `${where}the component of ${quote(Buffer.from(label, "latin1"))} has ${sizes}, so nothing was written.`;
  return new CcfError(Exit.checkFailed, [problem, advice, BY_EXPLAIN].filter(Boolean).join(" "));
}
