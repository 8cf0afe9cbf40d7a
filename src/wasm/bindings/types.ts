// Bindings spell each parameter with one of these, so that a test can hold them against the built modules.
export type I32 = number;
export type F32 = number;
export type F64 = number;
/** An address in the instance's memory. */
export type Pointer = number;
/** An object in the instance, which lives until it is disposed of. */
export type Handle = number;

/** What every module exports. */
export interface ModuleExports {
  readonly memory: WebAssembly.Memory;
}

/** What a module may import, from `env`. */
export interface HostImports {
  abort(message: Pointer, fileName: Pointer, line: I32, column: I32): void;
  emit(event: I32, subject: I32, data: Pointer, sizeBytes: I32): I32;
}
