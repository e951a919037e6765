// Preloaded with `node -r`, it makes a run do without WebAssembly.
delete globalThis.WebAssembly;
