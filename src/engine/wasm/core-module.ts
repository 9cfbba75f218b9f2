import { asciiAt } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import { markMemory } from './memory-flag.js';
import { nodeModule } from '../../base/platform.js';

/** One of the cores that tools/build/binaries.ts lists. */
export interface CoreBinary {
  /** No other has it. */
  readonly name: string;
  /**
   * The build that suits this engine. Bundlers only find a URL that is spelled out. The command line's bundle keeps it
   * as it is, so it must stand in a file as deep as this one.
   */
  readonly url: () => URL;
}

/** What every core exports. */
export interface CoreExports {
  firstFreeAddress(): number;
  scratchBytes(): number;
  initTables(): void;
  initThread(scratch: number): void;
  runTask(queue: number): number;
}

const modules = new Map<string, Promise<WebAssembly.Module>>();

/** Surrounds choosing a build and compiling it. The command line switches a feature of its engine on meanwhile. */
export const compiling: { within?: <Result>(step: () => Result) => Result } = {};

/** Compiles the build that suits this engine, once. Rejects with `load-failed` or `unsupported-browser`. */
export function loadCoreModule(binary: CoreBinary, shared: boolean): Promise<WebAssembly.Module> {
  const key = `${binary.name} ${shared}`;
  let module = modules.get(key);
  if (!module) {
    module = compile(binary, shared);
    modules.set(key, module);
    module.catch(() => modules.delete(key));
  }
  return module;
}

export async function instantiateCore(module: WebAssembly.Module, memory: WebAssembly.Memory): Promise<CoreExports> {
  return (await WebAssembly.instantiate(module, { env: { memory } })).exports as unknown as CoreExports;
}

async function compile(binary: CoreBinary, shared: boolean): Promise<WebAssembly.Module> {
  try {
    const { within } = compiling;
    const bytes = markMemory(await download(within ? within(binary.url) : binary.url()), shared);
    // `WebAssembly.compile` validates on another thread, which may get to it when the feature is off again.
    return within ? within(() => new WebAssembly.Module(bytes)) : await WebAssembly.compile(bytes);
  } catch (cause) {
    if (cause instanceof MvVideoError) throw cause;
    throw new MvVideoError(
      'unsupported-browser',
      `The decoder could not be compiled (${String(cause)}). ` +
        "It needs WebAssembly with SIMD, and 'wasm-unsafe-eval' if the page has a Content Security Policy.",
      { cause },
    );
  }
}

async function download(url: URL): Promise<Uint8Array<ArrayBuffer>> {
  try {
    const bytes =
      nodeModule && url.protocol === 'file:' ? nodeModule('node:fs').readFileSync(url) : await fetchBytes(url);
    if (asciiAt(bytes, 0, 4) !== '\0asm') throw new Error('what came is not WebAssembly');
    return bytes;
  } catch (cause) {
    throw new MvVideoError(
      'load-failed',
      `The decoder could not be loaded from ${url.href}: ${(cause as Error).message}. ` +
        'Serve the .wasm files of mv-video along with its scripts.',
      { cause },
    );
  }
}

async function fetchBytes(url: URL): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}
