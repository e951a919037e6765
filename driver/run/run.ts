import type { Context } from "../log";
import type { RunOptions } from "./options";
import type { Summary } from "./summary";

export async function runCommand(_options: RunOptions, _context: Context): Promise<Summary | undefined> {
  throw new Error("ccf run is not built yet");
}
