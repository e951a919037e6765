// A container holds a JVM and, beside it, the task's Node process. YARN counts both.
import { GiB, MiB } from "../../../lib/base/bytes";
import type { Settings } from "../settings";

const DEFAULT_NODE_BYTES: number = GiB;

/** What a JVM takes outside its heap. */
const JVM_OVERHEAD_MB = 256;
const HEAP_MB = { least: 256, most: 768 };

export interface Container {
  nodeBytes: number;
  heapMb: number;
  totalMb: number;
}

function heapBeside(nodeMb: number): number {
  return Math.min(HEAP_MB.most, Math.max(HEAP_MB.least, Math.ceil(0.75 * nodeMb)));
}

/** The Node process's share of containers whose size the user has set. */
function nodeBytesWithin(defines: Settings): number | undefined {
  const sizes = ["map", "reduce"]
    .map((phase) => Number(defines[`mapreduce.${phase}.memory.mb`]))
    .filter((mb) => mb > 0);
  if (sizes.length === 0) return undefined;
  const sharedMb = Math.min(...sizes) - JVM_OVERHEAD_MB;
  return Math.max(128, sharedMb - heapBeside(sharedMb / 1.75)) * MiB;
}

export function sizeContainer(memory: number | undefined, defines: Settings): Container {
  const nodeBytes = memory ?? nodeBytesWithin(defines) ?? DEFAULT_NODE_BYTES;
  const nodeMb = Math.ceil(nodeBytes / MiB);
  const heapMb = heapBeside(nodeMb);
  return { nodeBytes, heapMb, totalMb: nodeMb + heapMb + JVM_OVERHEAD_MB };
}
