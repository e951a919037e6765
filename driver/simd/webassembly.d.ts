// What we use of WebAssembly's API. TypeScript declares it only together with a browser's.
declare namespace WebAssembly {
  class Module {
    constructor(code: Uint8Array);
  }
  class Memory {
    readonly buffer: SharedArrayBuffer;
    constructor(limits: { initial: number; maximum: number; shared?: true });
  }
  class Instance {
    readonly exports: object;
    constructor(module: Module, imports: Record<string, object>);
  }
}
