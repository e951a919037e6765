// What we use of WebAssembly's API. TypeScript declares it only together with a browser's.
declare namespace WebAssembly {
  class Module {
    constructor(code: Uint8Array);
  }
  class Memory {
    readonly buffer: ArrayBuffer;
    constructor(limits: { initial: number; maximum: number });
  }
  class Instance {
    readonly exports: object;
    constructor(module: Module, imports: Record<string, object>);
  }
}
