// What holds a giant component together: the IDs or values with the most links in it.
import { defineKinds, Graph } from "../blocks/kinds";
import type { CensusResult } from "../graph/census";
import { idOfText } from "../ids/id";
import { byKey } from "../steps/by-key";
import { readCensus } from "../steps/census";
import type { Engine } from "../steps/engine";
import { defineStep, type Mapper, mapRecords, type Reducer } from "../steps/step";
import type { Labelled } from "./feature";
import { degrees } from "./hubs";

const Kind = defineKinds("most-linked", { member: ["node"], edge: ["a", "b"] });

/** Keeps the edges of the component whose label it is shipped. Both ends of an edge are in one component. */
const edgesOfComponent = defineStep({
  name: "component-edges",

  map(task): Mapper {
    const [members, edges] = [task.out(Kind.member), task.out(Kind.edge)];
    const wanted = idOfText(Buffer.from(task.shipped).toString("latin1"));
    // Under `--omit-roots` the label has no row of its own.
    members.write(wanted);
    return mapRecords(task, {
      [Graph.label]: (node, label) => (label.equals(wanted) ? members.write(node) : undefined),
      // Among records, only a pair of `--together` has two different records.
      [Graph.edge]: (a, b) => (a.equals(b) || (task.hasValues && !task.isValue(b)) ? undefined : edges.write(a, b)),
    });
  },

  reduce(task): Reducer {
    const edges = task.out(Graph.edge);
    return byKey(task, (a, group): void => {
      if (group.next(Kind.member)) while (group.next(Kind.edge)) edges.write(a, group.fields[1]);
    });
  },
});

/** A census, with degrees for sizes, of the nodes that have several neighbours in the component of `label` (latin1). */
export async function findMostLinked(
  engine: Engine,
  { labels, edges }: Labelled,
  label: string,
): Promise<CensusResult> {
  const own = await engine.run(edgesOfComponent(undefined, Buffer.from(label, "latin1")), [labels, ...edges]);
  const { output } = await engine.run(degrees({ maxDegree: 1, isListed: false }), [own.output]);
  await engine.free(own.output);
  return readCensus(engine.read(output), engine.order);
}
