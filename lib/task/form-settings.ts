// What passes between the driver and the mappers that write CSV or Parquet.
import type { Findings, Form } from "../formats/output/form";
import type { Counters } from "./counters";

export interface FormSettings {
  form: Form;
  /** The job's output. */
  folder: string;
  /** The driver's own command, which serves tasks in local mode. */
  hadoop: string;
}

export const FormCounter = { rows: "FileRows", bytes: "FileBytes", formula: "Formulas", notUtf8: "NotUtf8" } as const;

const KINDS = ["formula", "notUtf8"] as const;

export function countFindings(findings: Findings): Counters {
  return Object.fromEntries(KINDS.map((kind) => [FormCounter[kind], findings[kind] === undefined ? 0 : 1]));
}

/** A counter cannot carry the ID itself. */
export function findingsOf(count: (name: string) => number): Findings {
  return Object.fromEntries(KINDS.filter((kind) => count(FormCounter[kind]) > 0).map((kind) => [kind, ""]));
}
