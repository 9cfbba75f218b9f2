// Decodes seeded mutations of streams, and after each batch a good stream with the same decoder. A second decoder
// only parses, and must report the same.
import { createHash } from 'node:crypto';
import { Heap } from '../../src/engine/wasm/heap.js';
import { seededChoices } from './random.js';
import { differenceBetween, ReportingDecoder } from './reporting-decoder.js';
import type { VideoChunk } from '../../src/entries/codec.js';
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

const REFUSALS = ['unsupported-profile', 'limit-exceeded'];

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

/** Returns a tally. Throws on a failure that is no named refusal, if the decoders differ, or if the good stream is wrong. */
export async function runMutations({ streams, good, goodMd5, firstSeed, count, threads }: MutationRun): Promise<Tally> {
  const tally = { concealed: 0, refused: 0, unnoticed: 0, peakBytes: 0 };
  const { allocate } = Heap.prototype;
  Heap.prototype.allocate = function (bytes: number): Allocation {
    const allocation = allocate.call(this, bytes);
    tally.peakBytes = Math.max(tally.peakBytes, this.bytes.length);
    return allocation;
  };
  const [full, parser] = [new ReportingDecoder(), new ReportingDecoder()];
  try {
    for (let seed = firstSeed; seed < firstSeed + count; seed++) {
      const chunks = mutate(streams, seededChoices(seed));
      const config = { threads, blocks: seed % 2 === 0, trace: seed % 16 === 0 };
      try {
        const report = await full.decode(chunks, config);
        const difference = differenceBetween(report, await parser.decode(chunks, { ...config, parseOnly: true }));
        if (difference) throw new Error(`Parsing alone differs from decoding: ${difference}`);
        if (report.error && !REFUSALS.includes(report.error.code)) throw report.error;
        tally[report.error ? 'refused' : report.warnings.length > 0 ? 'concealed' : 'unnoticed']++;
      } catch (error) {
        throw new Error(`Seed ${seed} failed.`, { cause: error });
      }
      if (seed % 10 !== 9 && seed < firstSeed + count - 1) continue;
      const hash = createHash('md5');
      const report = await full.decode(good, { threads, blocks: true }, ({ planes }) => {
        for (const { data } of planes) hash.update(data);
      });
      const difference = differenceBetween(report, await parser.decode(good, { threads, parseOnly: true }));
      if (hash.digest('hex') !== goodMd5 || difference) throw new Error(`The good stream is wrong after seed ${seed}.`);
    }
  } finally {
    Heap.prototype.allocate = allocate;
    full.close();
    parser.close();
  }
  return tally;
}
