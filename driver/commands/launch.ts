// The program `ccf`, which only starts main.ts.
import { loadCommand } from "./code-cache";

loadCommand(process.argv[2] === "refresh" ? "refresh" : "run").launch();
