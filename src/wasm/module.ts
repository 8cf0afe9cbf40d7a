import { PlaybackError, toPlaybackError } from '../model/errors.js';
import type { HostImports, ModuleExports } from './bindings/types.js';
import { decodeEmbedded } from './embedding.js';
import { WasmMemory } from './memory.js';

const MAX_IDLE_INSTANCES = 4;
/** Memory never shrinks, so an instance that grew past this is left to the garbage collector. */
const MAX_POOLED_BYTES = 32 * 1024 * 1024;

/** Answers a call of `emit` in AssemblyScript. `data` is a view that is valid until the next call into WASM. */
export type EventHandler = (event: number, subject: number, data: Uint8Array) => number | void;

/** What only the modules that give out handles have. */
interface HandleExports {
  disposeAll?(): void;
}

export interface WasmModuleOptions {
  /**
   * Makes every call `explain` its own trap, with this code. That suits a module with many callers and few calls, since
   * it costs a little on each.
   */
  trapErrorCode?: number;
}

/** A WASM module that is loaded and compiled on first use, with a pool of its instances. */
export class WasmModule<Exports extends ModuleExports> {
  readonly #loadChunk: () => Promise<{ default: string }>;
  readonly #options: WasmModuleOptions;
  readonly #idle: WasmInstance<Exports>[] = [];
  #compiled: Promise<WebAssembly.Module> | undefined;
  /** Made by `preload`, for the next `acquire`. */
  #early: Promise<WasmInstance<Exports>> | undefined;

  constructor(loadChunk: () => Promise<{ default: string }>, options: WasmModuleOptions = {}) {
    this.#loadChunk = loadChunk;
    this.#options = options;
  }

  /** Whether it is loaded, or on its way. */
  get isWanted(): boolean {
    return this.#compiled !== undefined;
  }

  /** An instance for one owner. Its static data is as the last owner left it. Give it back with `release()`. */
  async acquire(): Promise<WasmInstance<Exports>> {
    const early = this.#early;
    this.#early = undefined;
    const instance = this.#idle.pop() ?? (await (early ?? this.#instantiate()));
    instance.onRelease = () => {
      const isSmall = instance.memory.buffer.byteLength <= MAX_POOLED_BYTES;
      if (isSmall && this.#idle.length < MAX_IDLE_INSTANCES) this.#idle.push(instance);
    };
    return instance;
  }

  /** A head start for the first `acquire`, which is what reports a failure. A codec builds its tables meanwhile. */
  preload(): void {
    if (this.isWanted) return;
    this.#early = this.#instantiate();
    this.#early.catch(() => (this.#early = undefined));
  }

  async #instantiate(): Promise<WasmInstance<Exports>> {
    return WasmInstance.create<Exports>(await this.#compile(), this.#options);
  }

  #compile(): Promise<WebAssembly.Module> {
    this.#compiled ??= this.#loadChunk()
      .then((chunk) => WebAssembly.compile(decodeEmbedded(chunk.default)))
      .catch((error: unknown) => {
        this.#compiled = undefined; // The chunk may load on the next try.
        throw error;
      });
    return this.#compiled;
  }
}

export class WasmInstance<Exports extends ModuleExports> {
  readonly exports: Exports;
  readonly memory: WasmMemory;
  onEvent: EventHandler | undefined;
  /** @internal */
  onRelease: (() => void) | undefined;
  #isPoisoned = false;

  private constructor(exports: Exports, { trapErrorCode }: WasmModuleOptions) {
    this.exports = trapErrorCode ? this.#explaining(exports, trapErrorCode) : exports;
    this.memory = new WasmMemory(exports.memory);
  }

  /** @internal */
  static async create<Exports extends ModuleExports>(
    module: WebAssembly.Module,
    options: WasmModuleOptions,
  ): Promise<WasmInstance<Exports>> {
    const env: HostImports = {
      abort(_message, _fileName, line): void {
        throw new WebAssembly.RuntimeError(`a check failed at line ${line}`);
      },
      emit(event, subject, data, sizeBytes): number {
        return created.onEvent?.(event, subject, created.memory.bytesAt(data, sizeBytes)) ?? 0;
      },
    };
    const { exports } = await WebAssembly.instantiate(module, { env: { ...env } });
    const created: WasmInstance<Exports> = new WasmInstance(exports as unknown as Exports, options);
    return created;
  }

  /** Whether it has trapped, after which its memory cannot be trusted. */
  get isPoisoned(): boolean {
    return this.#isPoisoned;
  }

  /** Turns what a call threw into a `PlaybackError`. After a trap the instance is never pooled again. */
  explain(thrown: unknown, errorCode: number): PlaybackError {
    if (!(thrown instanceof WebAssembly.RuntimeError)) return toPlaybackError(thrown, errorCode);
    this.#isPoisoned = true;
    return new PlaybackError(errorCode, `the input stopped a WebAssembly module (${thrown.message})`, {
      cause: thrown,
    });
  }

  /** Frees all that the owner made in it, and gives it back. It never throws. */
  release(): void {
    const { onRelease } = this;
    this.onRelease = this.onEvent = undefined;
    if (!onRelease || this.#isPoisoned) return;
    try {
      (this.exports as Exports & HandleExports).disposeAll?.();
      onRelease();
    } catch {
      this.#isPoisoned = true;
    }
  }

  #explaining(exports: Exports, errorCode: number): Exports {
    const wrap =
      (call: (...args: number[]) => unknown) =>
      (...args: number[]): unknown => {
        try {
          return call(...args);
        } catch (thrown) {
          throw this.explain(thrown, errorCode);
        }
      };
    const entries = Object.entries(exports).map(([name, value]) => [
      name,
      typeof value === 'function' ? wrap(value) : value,
    ]);
    return Object.fromEntries(entries) as Exports;
  }
}
