// The program `ccf`, which only starts main.ts.
import { loadCommand } from "./code-cache";

loadCommand().launch();
