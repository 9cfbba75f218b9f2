import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import * as asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { markMemory } from '../../../src/engine/wasm/memory-flag.js';
import { keepGlobalsInRegisters, markedFunctions } from './registers.js';
import { orderZeroTests } from './zero-tests.js';

const FLAGS = `--outFile core.wasm --debug --runtime stub --noAssert --use abort= --disableWarning 112 --disableWarning 201
  --importMemory --sharedMemory --noExportMemory --maximumMemory 65536 --enable simd,threads,relaxed-simd`;
const { Atomics, BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, RelaxedSIMD, SignExt, SIMD128 } =
  binaryen.Features;
const FEATURES =
  Atomics | BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | RelaxedSIMD | SignExt | SIMD128;

/** The constants of src/core/flags.d.ts. */
const FLAG_NAMES = ['RELAXED', 'EXTENSION', 'DEEP', 'WIDE', 'PARSE_ONLY', 'ENCODER'] as const;
export type CoreFlags = Partial<Record<(typeof FLAG_NAMES)[number], boolean>> & {
  /** Room below the data segments for the tables that the core computes, as its memory-map.ts lays them out. */
  tableBytes?: number;
  /** For tests, which it spares most of the time of compiling. */
  isUnoptimized?: boolean;
};

export interface CompiledCore {
  binary: Uint8Array<ArrayBuffer>;
  /** Every file that went into it. */
  sources: string[];
}

/**
 * Compiles an AssemblyScript entry file for unshared memory. Linters and formatters refuse decorators on functions,
 * so the sources mark them with comments: `// @inline`, and `// @registers` (see registers.ts).
 */
export async function compileCore(entry: string, flags: CoreFlags): Promise<CompiledCore> {
  const constants = FLAG_NAMES.flatMap((name) => ['--use', `${name}=${Number(flags[name] ?? false)}`]);
  const layout = ['--memoryBase', String(flags.tableBytes ?? 16_384)];
  const sources: string[] = [];
  const inRegisters: string[] = [];
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([entry, ...FLAGS.split(/\s+/), ...constants, ...layout], {
    readFile(name, baseDir) {
      if (!existsSync(resolve(baseDir, name))) return null;
      const source = readFileSync(resolve(baseDir, name), 'utf8');
      sources.push(name);
      inRegisters.push(...markedFunctions(name, source));
      return source.replaceAll('// @inline', '@inline');
    },
    writeFile(_name, contents) {
      binary = contents as Uint8Array;
    },
  });
  if (!binary || stderr.toString())
    throw new Error(`${entry} does not compile:\n${stderr.toString()}`, { cause: error });
  if (flags.isUnoptimized) return { binary: markMemory(new Uint8Array(binary), false), sources };

  const text = orderZeroTests(optimize(binary).emitText());
  // Profilers need the names.
  binaryen.setDebugInfo(Boolean(process.env.MV_VIDEO_CORE_NAMES));
  // A core may import a file and leave its marked functions unused.
  const used = [...new Set(inRegisters)].filter((name) => Buffer.from(binary!).includes(name));
  const module = binaryen.parseText(used.reduce(keepGlobalsInRegisters, text));
  module.setFeatures(FEATURES);
  if (!module.validate()) throw new Error(`${entry} did not become valid WebAssembly.`);
  // Only now: for unshared memory the optimiser drops waits, and is free to reorder atomics.
  return { binary: markMemory(new Uint8Array(module.emitBinary()), false), sources };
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
  // The instances of a generic function then lie side by side, and compress better.
  module.runPasses(['reorder-functions-by-name']);
  return module;
}
