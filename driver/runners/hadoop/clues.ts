// The lines, in the client's log or a container's, that say why a job failed.

import { escapeControls } from "../../../lib/base/text";
import { TASK_ERROR_PREFIX } from "../../../lib/task/counters";

interface Cause {
  pattern: RegExp;
  remedy: string;
  /** What it means, with exit 3, in a job that reads the user's own files. In other jobs it explains nothing. */
  ofInput?: string;
}

export const DAMAGED = "a compressed input file is truncated or damaged";
const FIND_DAMAGED = "To learn which, run ccf pairs on the same input. If that finds none, give --runner local.";
const MORE_MEMORY = "Raise --memory, and leave the container's size to ccf.";
const OTHER_NODE =
  "Give the path of Node 20.15 or later on the workers with --node, or send this one with --ship-node.";

/** The most telling first. */
const CAUSES: Cause[] = [
  { pattern: /Cannot run program ".*/, remedy: OTHER_NODE },
  {
    pattern: /(^\S+: bad option: --|node: .*(GLIBC|error while loading shared libraries)|^SyntaxError: ).*/,
    remedy: OTHER_NODE,
  },
  { pattern: /is running .*beyond (the 'PHYSICAL'|physical) memory limit.*?used/, remedy: MORE_MEMORY },
  {
    pattern: /is running .*beyond (the 'VIRTUAL'|virtual) memory limit.*/,
    remedy: "Raise -D mapreduce.map.memory.mb and -D mapreduce.reduce.memory.mb, and keep --memory as it is.",
  },
  { pattern: /JavaScript heap out of memory/, remedy: "Raise --memory, or use --algorithm auto." },
  { pattern: /java\.lang\.OutOfMemoryError.*/, remedy: `${MORE_MEMORY} In local mode, raise HADOOP_HEAPSIZE_MAX.` },
  {
    pattern: /(Invalid resource request|capability required is more than the supported max).*/,
    remedy: "Lower --memory, so that a container fits the cluster's limit.",
  },
  {
    pattern:
      /(No space left on device|(DiskSpace|NameSpace) quota .*exceeded|Could not find any valid local directory).*/,
    remedy: "Free some space, or choose another disk with --work-dir.",
  },
  {
    pattern: /Unexpected end of input stream|unexpected end of stream|(crc|CRC) error|gzip stream|not a gzip file/,
    ofInput: DAMAGED,
    remedy: FIND_DAMAGED,
  },
  {
    pattern: /native zStandard library not available/,
    ofInput: "this Hadoop cannot read zstd files in place",
    remedy: "Compress them with gzip or bzip2, or read them with --runner local, or give a local copy.",
  },
  {
    // A frame of a stack. Each kind of damage has other words.
    pattern: /(CBZip2InputStream|BuiltInGzipDecompressor|BuiltInZlibInflater|Z(lib|Standard)Decompressor)\.\w+/,
    ofInput: DAMAGED,
    remedy: FIND_DAMAGED,
  },
];

export interface Clues {
  /** The first failed task's own message. */
  taskMessage?: string;
  cause?: { rank: number; text: string; ofInput?: string };
}

/** Keeps what a line tells. Returns whether it told anything. */
export function noteClue(clues: Clues, line: string): boolean {
  if (line.startsWith(TASK_ERROR_PREFIX)) {
    clues.taskMessage ??= escapeControls(line.slice(TASK_ERROR_PREFIX.length));
    return true;
  }
  for (const [rank, { pattern, remedy, ofInput }] of CAUSES.entries()) {
    const [found] = pattern.exec(line) ?? [];
    if (found === undefined) continue;
    if (rank < (clues.cause?.rank ?? CAUSES.length)) {
      clues.cause = {
        rank,
        ofInput,
        text: `${escapeControls(found.replace(/^is running/, "a task ran").replace(/\.$/, ""))}. ${remedy}`,
      };
    }
    return true;
  }
  return false;
}

export function explainClues({ taskMessage, cause }: Clues): string | undefined {
  return taskMessage ?? (cause?.ofInput ? undefined : cause?.text);
}
