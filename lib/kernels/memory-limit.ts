// Each WebAssembly memory reserves address space for the largest size that it may reach. Node takes a limit on that
// size, but only at its start.
const FLAG = "--wasm-max-mem-pages=";
const PAGE_BYTES = 65_536;

export function spellMemoryLimit(bytes: number): string {
  return `${FLAG}${Math.ceil(bytes / PAGE_BYTES)}`;
}

/** The limit of this process, in bytes. Undefined if it was started with none. */
export function readMemoryLimit(): number | undefined {
  const flag = process.execArgv.findLast((argument: string): boolean => argument.startsWith(FLAG));
  return flag === undefined ? undefined : PAGE_BYTES * Number(flag.slice(FLAG.length));
}
