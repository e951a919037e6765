import type { Place } from "../../lib/formats/common/samples";
import type { Hazard } from "../../lib/formats/rules/hazards";

/** A reason to refuse the input, once all of it is read. */
export interface Problem extends Place {
  /** Absent if `--accept` cannot confirm it. */
  hazard?: Hazard;
  cause: string;
  /** Whole sentences. */
  remedy: string;
}
