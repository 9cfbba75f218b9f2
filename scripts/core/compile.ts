import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { keepGlobalsInRegisters } from './registers.js';

/** Room below the data segments for the tables that the core computes (src/core/hevc/memory-map.ts). */
const MEMORY_BASE = 16_384;
const MAX_PAGES = 65_536;

export interface CoreBinaries {
  unshared: Uint8Array;
  shared: Uint8Array;
}

/**
 * Compiles an AssemblyScript entry file. Linters and formatters refuse decorators on functions, so the sources mark
 * them with comments: `// @inline`, and `// @registers` (see registers.ts).
 */
export async function compileCore(entry: string, relaxed: boolean): Promise<CoreBinaries> {
  const inRegisters: string[] = [];
  let text = '';
  const flags = `--outFile core.wasm --textFile core.wast --runtime stub --noAssert --debug --use abort= --importMemory
    --noExportMemory --memoryBase ${MEMORY_BASE} --initialMemory 1 --maximumMemory ${MAX_PAGES}
    --disableWarning 201 --enable simd,threads,relaxed-simd --use RELAXED=${Number(relaxed)}`;
  const { error, stderr } = await asc.main([entry, ...flags.split(/\s+/)], {
    readFile(name, baseDir) {
      const source = readIfPresent(resolve(baseDir, name));
      for (const [, marked] of source?.matchAll(/\/\/ @registers\n(?:export )?function (\w+)/g) ?? []) {
        inRegisters.push(`${name.replace(/\.ts$/, '')}/${marked}`);
      }
      return source?.replaceAll('// @inline', '@inline') ?? null;
    },
    writeFile(name, contents) {
      if (name.endsWith('.wast')) text = String(contents);
    },
  });
  if (error || stderr.toString()) throw new Error(`${entry} does not compile:\n${stderr.toString()}`, { cause: error });

  const optimized = optimize(inRegisters.reduce(keepGlobalsInRegisters, optimize(text).emitText()));
  const unshared = optimized.emitBinary();
  const memory = `1 ${MAX_PAGES}`;
  const shared = parse(optimized.emitText().replace(`${memory}))`, `${memory} shared))`)).emitBinary();
  return { unshared, shared };
}

function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

function parse(text: string): binaryen.Module {
  const { Atomics, BulkMemory, BulkMemoryOpt, MutableGlobals, RelaxedSIMD, SignExt, SIMD128 } = binaryen.Features;
  const module = binaryen.parseText(text);
  module.setFeatures(Atomics | BulkMemory | BulkMemoryOpt | MutableGlobals | RelaxedSIMD | SignExt | SIMD128);
  if (!module.validate()) throw new Error('The core is not valid WebAssembly.');
  return module;
}

function optimize(text: string): binaryen.Module {
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  // Profilers need the names.
  binaryen.setDebugInfo(Boolean(process.env.MV_VIDEO_CORE_NAMES));
  binaryen.setTrapsNeverHappen(true);
  // Lets constants that are added to an address become the instruction's offset.
  binaryen.setLowMemoryUnused(true);
  // Engines allocate registers best in small functions, so only what is marked is inlined.
  binaryen.setOneCallerInlineMaxSize(20);
  const module = parse(text);
  module.optimize();
  return module;
}
