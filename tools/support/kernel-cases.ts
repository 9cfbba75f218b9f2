// Makes random and worst-case input for each kernel. The tests compare the twins on it, and the benchmark times them.
import { setFlagsFromString } from 'node:v8';
import { compileCore } from '../build/wasm/compile.js';
import type { CoreFlags } from '../build/wasm/compile.js';
import { hasExactRelaxedSimd } from '../../src/engine/wasm/relaxed-simd.js';
import type { Choices } from './random.js';

const STRIDE = 128;
const SOURCE_STRIDE = 256;
const TARGET = 0x10000;
const TARGET_BYTES = 64 * STRIDE;
const SOURCE = 0x20000;
const SOURCE_BYTES = 80 * SOURCE_STRIDE;
const VALUES = 0x30000;
const SCRATCH = 0x40000;

interface Memory {
  /** Of a sample. */
  bytes: number;
  depth: number;
  values: Int16Array;
  samplesAt(address: number, count: number): Uint8Array | Uint16Array;
}

interface Call {
  /** An export of src/core/hevc/twins.ts. */
  name: string;
  args: (number | boolean)[];
  /** The bytes of each line that the kernel may write past its block. */
  overhang?: { from: number; to: number; height: number };
}

type CaseMaker = (random: Choices, memory: Memory) => Call;

interface PreparedCase {
  call: string;
  before: Buffer;
  /** Runs one twin `times` times. Returns all of the target, but for where a kernel may write past its block. */
  run(simd: boolean, times?: number): Buffer;
}

export function canRunRelaxed(): boolean {
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--experimental-wasm-relaxed-simd');
  return hasExactRelaxedSimd();
}

/** Noise, the extremes that drive filters to their limits, or the gentle slopes that loop filters act on. */
export function sampleSource({ between, pick }: Choices, depth: number): () => number {
  const largest = (1 << depth) - 1;
  const level = pick([0, largest, between(0, largest)]);
  const spread = pick([1, 3, 12]) << (depth - 8);
  const gentle = (): number => Math.max(0, Math.min(largest, level + between(0, spread) - (spread >> 1)));
  return pick([() => between(0, largest), () => largest * between(0, 1), gentle, gentle]);
}

function interCase(taps: number, isWeighted: boolean): CaseMaker {
  return ({ between, pick }, { bytes, depth, samplesAt }) => {
    const width = pick(taps === 8 ? [4, 8, 12, 16, 24, 32, 48, 64] : [2, 4, 6, 8, 12, 16, 24, 32]);
    const height = pick([taps / 2, 8, 12, 16, 32, 64]);
    const fractions = (): number => between(0, taps === 8 ? 3 : 7) + 8 * between(0, taps === 8 ? 3 : 7);
    const place = (): number => SOURCE + between(4, 8) * SOURCE_STRIDE + between(4, 40) * bytes;
    const predictions = [place(), fractions(), pick([0, place()]), fractions()];
    if (taps === 8 && between(0, 7) === 0) {
      // The signs of the half-sample filter in both directions: the largest value that interpolation can give.
      const signs = [0, 1, 0, 1, 1, 0, 1, 0];
      predictions[1] = 2 + 8 * 2;
      for (const [y, down] of signs.entries()) {
        const row = signs.map((across) => (across === down ? (1 << depth) - 1 : 0));
        samplesAt(predictions[0] + (y - 3) * SOURCE_STRIDE - 3 * bytes, 8).set(row);
      }
    }
    const weights = [between(0, 7), between(-128, 255), between(-128, 255), between(-256, 254) << (depth - 8)];
    const args = [TARGET, taps, width, height, ...predictions, ...(isWeighted ? weights : [-1, 1, 1, 0])];
    return { name: 'inter', args, overhang: { from: width * bytes, to: Math.ceil(width / 8) * 8 * bytes, height } };
  };
}

function transformCase(log2Size: number): CaseMaker {
  return ({ between, pick }, { values }) => {
    const limit = pick([8, 300, 32767]);
    const level = pick([() => between(-limit - 1, limit), () => pick([-limit - 1, limit]), () => limit]);
    for (let at = 0; at < 1024; at++) values[at] = level();
    const last = (): number => pick([0, between(0, (1 << log2Size) - 1), (1 << log2Size) - 1]);
    return { name: 'transform', args: [TARGET, VALUES, log2Size, log2Size === 2 && between(0, 1), last(), last()] };
  };
}

function intraCase(firstMode: number, lastMode: number): CaseMaker {
  return (random, { values, depth }) => {
    const sample = sampleSource(random, depth);
    for (let at = 0; at < 256; at++) values[at] = sample();
    values[128 + 39] = values[39];
    const log2Size = random.between(2, 5);
    const isSoft = log2Size < 5 && random.between(0, 1);
    return {
      name: 'intra',
      args: [TARGET, VALUES + 80, VALUES + 336, log2Size, random.between(firstMode, lastMode), isSoft],
    };
  };
}

function saoCase(name: 'saoBands' | 'saoEdges'): CaseMaker {
  return ({ between, pick }, { bytes, depth, values }) => {
    const limit = depth === 8 ? 7 : 31 << (depth - 10);
    for (let at = 0; at < 4; at++) values[at] = between(-limit, limit);
    const [width, height] = [pick([4, 8, 24, 64]), pick([4, 16, 64])];
    const from = SOURCE + 4 * SOURCE_STRIDE + 16;
    const args =
      name === 'saoBands'
        ? [TARGET, from, width, height, VALUES, between(0, 31)]
        : [TARGET, from, SOURCE + 16, width, height, VALUES, between(0, 3)];
    return { name, args, overhang: { from: width * bytes, to: Math.ceil((width * bytes) / 16) * 16, height } };
  };
}

const EDGE = TARGET + 8 * STRIDE + 16;

/** By name, a function that fills in the input and returns the call. */
export const KERNELS: Record<string, CaseMaker> = {
  'luma interpolation': interCase(8, false),
  'chroma interpolation': interCase(4, false),
  weighting: interCase(8, true),
  'transform 4x4': transformCase(2),
  'transform 8x8': transformCase(3),
  'transform 16x16': transformCase(4),
  'transform 32x32': transformCase(5),
  'intra planar': intraCase(0, 0),
  'intra DC': intraCase(1, 1),
  'intra angular': intraCase(2, 34),
  'intra smoothing': (random, memory) => {
    intraCase(0, 0)(random, memory);
    return { name: 'smooth', args: [TARGET, VALUES + 80, random.pick([16, 32, 64])] };
  },
  'luma deblocking': ({ between }, { depth }) => ({
    name: 'deblockLuma',
    args: [
      EDGE,
      between(0, 1),
      ...[between(6, 64), between(0, 24), between(0, 24)].map((limit) => limit << (depth - 8)),
    ],
  }),
  'chroma deblocking': ({ between }, { depth }) => ({
    name: 'deblockChroma',
    args: [EDGE, EDGE + 16 * STRIDE, between(0, 1), between(0, 24) << (depth - 8), between(0, 24) << (depth - 8)],
  }),
  'SAO bands': saoCase('saoBands'),
  'SAO edges': saoCase('saoEdges'),
};

export async function loadTwins(
  flags: CoreFlags,
): Promise<(kernel: string, depth: number, random: Choices) => PreparedCase> {
  const memory = new WebAssembly.Memory({ initial: 8, maximum: 8 });
  const { binary } = await compileCore('src/core/hevc/twins.ts', flags);
  const { instance } = await WebAssembly.instantiate(binary, {
    env: { memory },
  });
  const core = instance.exports as Record<string, (...args: Call['args']) => void>;
  core.init(SCRATCH);
  const target = new Uint8Array(memory.buffer, TARGET, TARGET_BYTES);

  /** Sets up one case of a kernel. */
  return (kernel, depth, random) => {
    const bytes = depth === 8 ? 1 : 2;
    const samplesAt: Memory['samplesAt'] = (address, count) =>
      new (depth === 8 ? Uint8Array : Uint16Array)(memory.buffer, address, count);
    for (const samples of [samplesAt(TARGET, TARGET_BYTES / bytes), samplesAt(SOURCE, SOURCE_BYTES / bytes)]) {
      const sample = sampleSource(random, depth);
      for (let at = 0; at < samples.length; at++) samples[at] = sample();
    }
    const values = new Int16Array(memory.buffer, VALUES, 1024);
    const {
      name,
      args,
      overhang = { from: 0, to: 0, height: 0 },
    } = KERNELS[kernel](random, { bytes, depth, values, samplesAt });
    const before = Buffer.from(target);
    return {
      call: `${name}(${args.join(', ')})`,
      before,
      run(simd, times = 1) {
        target.set(before);
        core.choose(simd, depth);
        for (let left = times; left > 0; left--) core[name](...args);
        for (let y = 0; y < overhang.height; y++) {
          target.set(before.subarray(y * STRIDE + overhang.from, y * STRIDE + overhang.to), y * STRIDE + overhang.from);
        }
        return Buffer.from(target);
      },
    };
  };
}
