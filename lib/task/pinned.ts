// A worker's own configuration can overrule a job's: with a `final` property, or with one that has no harmless value
// for the job to set. Only a task sees the outcome, since Hadoop gives it each setting as a variable.
import { quote } from "../base/text";

/** The settings that the driver counts on, as a query string. An empty value stands for "not set". */
export const PINNED_VARIABLE = "CCF_PINNED";

export function checkPinned(): void {
  const pinned = process.env[PINNED_VARIABLE];
  for (const [name, wanted] of pinned ? new URLSearchParams(pinned) : []) {
    const found = process.env[name.replace(/[^A-Za-z0-9]/g, "_")] ?? wanted;
    if (found === wanted) continue;
    throw new Error(
      `Hadoop's configuration sets ${name} to ${quote(found)}, which could change or expose the labels, and a job cannot undo ` +
        "that. Take it out of the site's files, or use --runner local.",
    );
  }
}
