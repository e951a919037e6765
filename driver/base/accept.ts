// What `--accept` can confirm. Without its name, each of these stops a run before anything is published.
import { HAZARD_NAMES, type Hazard } from "../../lib/formats/rules/hazards";

export const ACCEPTABLE = [...HAZARD_NAMES, "unfinished", "table-files", "formulas", "loss", "unencrypted"] as const;

export type Acceptable = (typeof ACCEPTABLE)[number];

export function accepts({ accept }: { accept?: Acceptable[] }, name: Acceptable): boolean {
  return accept?.includes(name) ?? false;
}

/** The hazards that stop a run. */
export function listChecked(options: { accept?: Acceptable[] }): Hazard[] {
  return HAZARD_NAMES.filter((name: Hazard): boolean => !accepts(options, name));
}
