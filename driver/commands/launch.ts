// The program `ccf`, which only starts main.ts.
import { launch } from "./code-cache";

launch();
