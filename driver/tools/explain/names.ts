// How the nodes of a chain are shown. With `--link-on`, some are values, and each of those is shown with its column.
import { quote } from "../../../lib/base/text";
import type { Linking } from "../../../lib/formats/common/linking";
import { toBytes } from "../../../lib/formats/text/layout";
import { readValueNode } from "../../../lib/ids/value-node";
import type { GraphIds } from "../graph-ids";
import { NONE } from "../numbering/listed-ids";

export class NodeNames {
  constructor(
    private readonly ids: GraphIds,
    /** `NONE` for each node that is no value. */
    private readonly keys: Int16Array,
    private readonly linking: Linking | undefined,
  ) {}

  isValue(node: number): boolean {
    return this.keys[node] !== NONE;
  }

  /** As latin1. A value of a key that pools columns is named by the column at `slot`, if that is given, and shown as `written`. */
  spell(node: number, slot?: number, written?: string): string {
    const id = this.ids.textOf(node);
    if (!this.isValue(node)) return id;
    const { keys = [], columns } = this.linking as Linking;
    const { key, parts } = readValueNode(id);
    const column = slot === undefined || keys[key].isCompound ? keys[key].name : columns[slot].name;
    return `${column}=${written ?? parts.join("+")}`;
  }

  /** A value as it is compared. */
  quoteCompared(node: number): string {
    return quote(toBytes(readValueNode(this.ids.textOf(node)).parts.join("+")));
  }

  quote(node: number): string {
    return quote(toBytes(this.spell(node)));
  }

  /** Whether `--exclude` can name just this node. It lists a compound key's parts, and not their combinations. */
  canExclude(node: number): boolean {
    return !this.isValue(node) || readValueNode(this.ids.textOf(node)).parts.length === 1;
  }
}
