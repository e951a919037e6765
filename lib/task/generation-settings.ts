// The variables of the tasks that make a generation from the one before.

export const GenerationSetting = {
  /** The file of a pass's spec. */
  pass: "CCF_PASS",
  /** Which table of the generation a map-only job writes. */
  table: "CCF_TABLE",
} as const;

/** Hadoop's name for a task's number within its job. */
export const TASK_NUMBER_VARIABLE = "mapreduce_task_partition";

export function readSetting(name: string): string {
  const value = process.env[name];
  if (value === undefined) throw new Error(`${name} is not set. Only ccf refresh runs this task.`);
  return value;
}
