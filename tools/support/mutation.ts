// Decodes seeded mutations of streams, and after each batch a good stream with the same decoder.
import { MvVideoDecoder, MvVideoError } from '../../src/entries/codec.js';
import { Heap } from '../../src/engine/wasm/heap.js';
import { seededChoices } from './random.js';
import { decodeAll, md5Of } from './decoding.js';
import type { Picture, VideoChunk } from '../../src/entries/codec.js';
import type { Allocation } from '../../src/engine/wasm/heap.js';
import type { Choices } from './random.js';

type Mutation = (data: Uint8Array, random: Choices, other: Uint8Array) => Uint8Array;

interface MutationRun {
  streams: VideoChunk[][];
  good: VideoChunk[];
  goodMd5: string;
  firstSeed: number;
  count: number;
  threads: number;
}

type Tally = Record<'concealed' | 'refused' | 'unnoticed' | 'peakBytes', number>;

const MUTATIONS: Mutation[] = [
  function flipBits(data, { between }) {
    for (let left = between(1, 8); left > 0; left--) data[between(0, data.length - 1)] ^= 1 << between(0, 7);
    return data;
  },
  function damageHeaders(data, { between }) {
    data[between(0, Math.min(data.length - 1, between(12, 120)))] ^= 1 << between(0, 7);
    return data;
  },
  function overwrite(data, { between, pick }) {
    const byte = pick([() => 0xff, () => 0x55, () => between(0, 255)]);
    for (let at = between(0, data.length), end = at + between(1, 400); at < Math.min(end, data.length); at++)
      data[at] = byte();
    return data;
  },
  function truncate(data, { between }) {
    return data.subarray(0, between(0, data.length));
  },
  function splice(data, { between }, other) {
    return Buffer.concat([
      data.subarray(0, between(0, data.length)),
      other.subarray(between(0, 1) * between(0, other.length)),
    ]);
  },
];

function mutate(streams: VideoChunk[][], random: Choices): VideoChunk[] {
  const chunks = [...random.pick(streams)];
  for (let left = random.between(1, 4); left > 0; left--) {
    const at = random.between(0, 1) * random.between(0, chunks.length - 1);
    const other = random.pick(random.pick(streams)).data;
    chunks[at] = { ...chunks[at], data: random.pick(MUTATIONS)(Uint8Array.from(chunks[at].data), random, other) };
  }
  if (chunks.length > 2 && random.between(0, 3) === 0) chunks.splice(random.between(1, chunks.length - 1), 1);
  return chunks;
}

/** Returns a tally. Throws on a failure that is not a named refusal, or if the good stream comes out wrong. */
export async function runMutations({ streams, good, goodMd5, firstSeed, count, threads }: MutationRun): Promise<Tally> {
  const tally = { concealed: 0, refused: 0, unnoticed: 0, peakBytes: 0 };
  const { allocate } = Heap.prototype;
  Heap.prototype.allocate = function (bytes: number): Allocation {
    const allocation = allocate.call(this, bytes);
    tally.peakBytes = Math.max(tally.peakBytes, this.bytes.length);
    return allocation;
  };
  let kept: Picture[] | undefined;
  let warnings = 0;
  const open = (): MvVideoDecoder =>
    new MvVideoDecoder({
      output: (picture) => (kept ? kept.push(picture) : picture.close()),
      error() {},
      warning: () => warnings++,
    });
  let decoder = open();
  try {
    for (let seed = firstSeed; seed < firstSeed + count; seed++) {
      const random = seededChoices(seed);
      warnings = 0;
      try {
        await decodeAll(decoder, mutate(streams, random), { threads, blocks: seed % 4 === 0, trace: seed % 16 === 0 });
        tally[warnings ? 'concealed' : 'unnoticed']++;
      } catch (error) {
        if (!(error instanceof MvVideoError && ['unsupported-profile', 'limit-exceeded'].includes(error.code)))
          throw new Error(`Seed ${seed} failed.`, { cause: error });
        tally.refused++;
        decoder = open();
      }
      if (seed % 10 !== 9 && seed < firstSeed + count - 1) continue;
      kept = [];
      await decodeAll(decoder, good, { threads });
      if (md5Of(kept) !== goodMd5) throw new Error(`The good stream is wrong after seed ${seed}.`);
      kept = undefined;
    }
  } finally {
    Heap.prototype.allocate = allocate;
    decoder.close();
  }
  return tally;
}
