import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import * as asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { keepGlobalsInRegisters } from './registers.js';

/** Room below the data segments for the tables that the core computes (src/core/hevc/memory-map.ts). */
const MEMORY_BASE = 16_384;
const FLAGS = `--outFile core.wasm --debug --runtime stub --noAssert --use abort= --disableWarning 201
  --importMemory --noExportMemory --memoryBase ${MEMORY_BASE} --initialMemory 1 --maximumMemory 65536
  --enable simd,threads,relaxed-simd`;
const { Atomics, BulkMemory, BulkMemoryOpt, MutableGlobals, RelaxedSIMD, SignExt, SIMD128 } = binaryen.Features;
const FEATURES = Atomics | BulkMemory | BulkMemoryOpt | MutableGlobals | RelaxedSIMD | SignExt | SIMD128;

/**
 * Compiles an AssemblyScript entry file for unshared memory. Linters and formatters refuse decorators on functions,
 * so the sources mark them with comments: `// @inline`, and `// @registers` (see registers.ts).
 */
export async function compileCore(entry: string, relaxed: boolean): Promise<Uint8Array<ArrayBuffer>> {
  const inRegisters: string[] = [];
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([entry, ...FLAGS.split(/\s+/), '--use', `RELAXED=${Number(relaxed)}`], {
    readFile(name, baseDir) {
      if (!existsSync(resolve(baseDir, name))) return null;
      const source = readFileSync(resolve(baseDir, name), 'utf8');
      for (const [, marked] of source.matchAll(/\/\/ @registers\r?\n(?:export )?function (\w+)/g)) {
        inRegisters.push(`${name.replace(/\.ts$/, '')}/${marked}`);
      }
      return source.replaceAll('// @inline', '@inline');
    },
    writeFile(_name, contents) {
      binary = contents as Uint8Array;
    },
  });
  if (!binary || stderr.toString())
    throw new Error(`${entry} does not compile:\n${stderr.toString()}`, { cause: error });

  const text = optimize(binary).emitText();
  // Profilers need the names.
  binaryen.setDebugInfo(Boolean(process.env.MV_VIDEO_CORE_NAMES));
  const module = binaryen.parseText(inRegisters.reduce(keepGlobalsInRegisters, text));
  module.setFeatures(FEATURES);
  if (!module.validate()) throw new Error(`${entry} did not become valid WebAssembly.`);
  return new Uint8Array(module.emitBinary());
}

function optimize(binary: Uint8Array): binaryen.Module {
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setDebugInfo(true);
  binaryen.setTrapsNeverHappen(true);
  // Lets constants that are added to an address become the instruction's offset.
  binaryen.setLowMemoryUnused(true);
  // Engines allocate registers best in small functions, so little is inlined that is not marked.
  binaryen.setOneCallerInlineMaxSize(20);
  const module = binaryen.readBinary(binary);
  module.setFeatures(FEATURES);
  module.optimize();
  return module;
}

/** The same module for shared memory. They differ in one flag, in the limits of the imported memory. */
export function withSharedMemory(binary: Uint8Array): Uint8Array {
  const memoryImport = '\x03env\x06memory\x02';
  const shared = Buffer.from(binary);
  const at = shared.indexOf(memoryImport);
  if (at < 0) throw new Error('The core imports no memory.');
  shared[at + memoryImport.length] |= 2;
  return shared;
}
