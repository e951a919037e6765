import { fstatSync } from "node:fs";
import { isatty } from "node:tty";

/** Files and pipes are ruled out first, as `node:tty` loads all of Node's streams and sockets. */
export function isTerminal(fd: number): boolean {
  return fstatSync(fd).isCharacterDevice() && isatty(fd);
}
