// What holds a giant component together: the IDs or values with the most links in it.
import { defineKinds, Graph } from "../blocks/kinds";
import { type CensusResult, countNodes } from "../graph/census";
import { type Id, idOfText } from "../ids/id";
import { byKey, type Group } from "../steps/by-key";
import { readCensus } from "../steps/census";
import { type Engine, through } from "../steps/engine";
import { ANY_ORDER } from "../steps/record-order";
import { defineStep, type Mapper, mapRecords, type Reducer, shuffle } from "../steps/step";
import type { Labelled } from "./feature";
import { selectOfFew } from "./hash-filter";
import { degrees } from "./hubs";

const Kind = defineKinds("most-linked", { member: ["node"], edge: ["a", "b"] });

/** Lists the nodes of the component whose label it is shipped. */
const listMembers = defineStep({
  name: "members",
  map(task): Mapper {
    const members = task.out(Kind.member);
    const wanted = idOfText(Buffer.from(task.shipped).toString("latin1"));
    // Under `--omit-roots` the label has no row of its own.
    members.write(wanted);
    return mapRecords(task, {
      [Graph.label]: (node, label) => (label.equals(wanted) ? members.write(node) : undefined),
    });
  },
});

/** Keeps the edges whose first end is among the members. */
const edgesOfMembers = defineStep({
  name: "component-edges",

  map(task): Mapper {
    const edges = task.out(Kind.edge);
    return mapRecords(task, {
      ...shuffle(task, Kind.member),
      // Among records, only a pair of `--together` has two different records.
      [Graph.edge]: (a, b) => (a.equals(b) || (task.hasValues && !task.isValue(b)) ? undefined : edges.write(a, b)),
    });
  },

  reduce(task): Reducer {
    const edges = task.out(Graph.edge);
    function reduce(a: Id, group: Group): void {
      if (group.next(Kind.member)) while (group.next(Kind.edge)) edges.write(a, group.fields[1]);
    }
    return byKey(task, reduce, { comparisons: { [Kind.edge]: ANY_ORDER } });
  },
});

/** A census, with degrees for sizes, of the nodes that have several neighbours in the largest component. */
export async function findMostLinked(engine: Engine, { labels, edges, census }: Labelled): Promise<CensusResult> {
  const [{ label, size }] = census.largest;
  const members = (await engine.run(listMembers(undefined, Buffer.from(label, "latin1")), [labels])).output;
  const select = await selectOfFew(engine, members, { size, of: countNodes(census) }, [Graph.edge]);
  const own = await engine.run(edgesOfMembers(), [members, ...edges.map((some) => through(some, select))]);
  const { output } = await engine.run(degrees({ maxDegree: 1, isListed: false }), [own.output]);
  await engine.free(members, own.output);
  return readCensus(engine.read(output), engine.order);
}
