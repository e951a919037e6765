import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { usageError } from "../../../lib/base/errors";
import { quote } from "../../../lib/base/text";

/** How tasks start Node. */
export interface NodeChoice {
  command: string;
  /** The local binary, by the name under which tasks find it, if one is sent with each job. */
  shipped: Record<string, string>;
}

const SHIPPED_NAME = "ccf-node";

/** With `shipNode`, `node` is the binary to send instead of the driver's own. */
export function chooseNode({ node, shipNode }: { node?: string; shipNode?: boolean }): NodeChoice {
  if (shipNode) {
    const binary = resolve(node ?? process.execPath);
    if (existsSync(binary)) return { command: `./${SHIPPED_NAME}`, shipped: { [SHIPPED_NAME]: binary } };
    throw usageError(`--node ${quote(binary)} does not exist. With --ship-node, name a local file.`);
  }
  if (node !== undefined && !/^[^\s$]+$/.test(node)) {
    const cause = "Hadoop cuts a task's command at blanks and expands $";
    throw usageError(`--node ${quote(node)}: ${cause}. Use another path, or add --ship-node.`);
  }
  return { command: node ?? "node", shipped: {} };
}
