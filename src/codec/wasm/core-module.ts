import { MvVideoError } from '../../errors.js';
import { nodeModule } from './platform.js';
import { hasExactRelaxedSimd } from './relaxed-simd.js';

/** The exports of src/core/hevc/index.ts. */
export interface CoreExports {
  firstFreeAddress(): number;
  scratchBytes(): number;
  initTables(): void;
  initThread(scratch: number): void;
  runTask(queue: number): number;
}

const modules = new Map<boolean, Promise<WebAssembly.Module>>();

/** Compiles the build that suits this engine, once. Rejects with `load-failed` or `unsupported-browser`. */
export function loadCoreModule(shared: boolean): Promise<WebAssembly.Module> {
  let module = modules.get(shared);
  if (!module) {
    module = compile(shared);
    modules.set(shared, module);
    module.catch(() => modules.delete(shared));
  }
  return module;
}

export async function instantiateCore(module: WebAssembly.Module, memory: WebAssembly.Memory): Promise<CoreExports> {
  return (await WebAssembly.instantiate(module, { env: { memory } })).exports as unknown as CoreExports;
}

// Bundlers only find URLs that are spelled out.
function binaryUrl(shared: boolean): URL {
  if (hasExactRelaxedSimd()) {
    return shared
      ? new URL('../../../build/hevc-relaxed-shared.wasm', import.meta.url)
      : new URL('../../../build/hevc-relaxed.wasm', import.meta.url);
  }
  return shared
    ? new URL('../../../build/hevc-shared.wasm', import.meta.url)
    : new URL('../../../build/hevc.wasm', import.meta.url);
}

async function compile(shared: boolean): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(await download(binaryUrl(shared)));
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
    if (String.fromCharCode(...bytes.subarray(0, 4)) !== '\0asm') throw new Error('what came is not WebAssembly');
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
