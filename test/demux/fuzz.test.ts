// FUZZ_ROUNDS=5000 npx vitest run test/demux/fuzz.test.ts --testTimeout 0 gives a long run.
import { expect, test } from 'vitest';
import { codecNamed } from '../../src/codecs/registry.js';
import { MvVideoError } from '../../src/base/errors.js';
import { PacketStore } from '../../src/demux/appended/packet-store.js';
import { addBuffer, withAppended } from '../../tools/support/appending.js';
import { collect, fixture, join, seededRandom, streamOf, withMedia } from '../../tools/support/fixtures.js';
import { writeMatroska, zlib } from '../support/matroska-writer.js';
import { clipOf, writeMp4 } from '../support/mp4-writer.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 60);

const clips = [await clipOf('anamorphic.h265'), await clipOf('weighted.h265')];
const NAMES = [
  'weighted.h265',
  'slices.h265',
  'fields.h265',
  '444-12.h265',
  'faststart.mp4',
  'fragmented.mp4',
  'decoding-order.mp4',
  'open-gop.mkv',
  'open-gop.m2t',
  'mpeg/opus.m2t',
  'mpeg/avc.mpg',
  'mpeg/hevc.vob',
  'avc/mbaff.h264',
  'avc/intra-refresh.mp4',
  'foreign/vp8.webm',
  'vp9/odd.ivf',
  'av1/odd.ivf',
  'av1/annex-b.obu',
  'av1/low-overhead.obu',
  'interleaved/avc-aac.flv',
  'interleaved/avc-mp3.flv',
  'interleaved/avc-mp3.avi',
  'interleaved/hevc-aac.avi',
];
const SAMPLES = {
  ...Object.fromEntries(NAMES.map((name) => [name, fixture(name)])),
  'edits and entries': writeMp4(clips, {
    edits: [
      [4, 5],
      [2, -1],
      [5, 1],
    ],
    openKeys: true,
  }),
  'odd fragments, joined': join(
    writeMp4(clips, { isFragmented: true, listed: 3, base: 'file', trafLength: 3, trunLength: 2, openKeys: true }),
    writeMp4(clips, { isFragmented: true, base: 'data', hasTfdt: false, trackId: 2 }),
  ),
  'compressed Matroska': writeMatroska(clips[1], { encodings: [zlib(3)], isLive: true, isGrouped: true }),
  'laced Matroska, joined': join(
    writeMatroska(clips[0], { lacing: 'ebml' }),
    writeMatroska(clips[1], { lacing: 'xiph' }),
  ),
  'fragments and entries': writeMp4(clips, { isFragmented: true }),
};

function mutate(original, random) {
  let bytes = original.slice();
  for (let left = 1 + random(4); left > 0; left--) {
    // Headers lie at one end or the other.
    const near = random(Math.min(bytes.length, [120, 1500, Infinity][random(3)]));
    const at = random(4) === 0 ? bytes.length - 1 - near : near;
    const kind = random(10);
    if (kind < 4) bytes[at] ^= 1 << random(8);
    else if (kind < 6) bytes[at] = random(256);
    else if (kind < 8) bytes.fill([0, 0x7f, 0xff][random(3)], at, at + 1 + random(4));
    else if (kind === 8) bytes = join(bytes.subarray(0, at), bytes.subarray(random(bytes.length)));
    else bytes = bytes.subarray(0, at + 1);
  }
  return bytes;
}

async function use({ video, audio, live, buffered }) {
  const chunks = await collect(video.chunks());
  expect(chunks[0]).toMatchObject({ type: 'key', config: expect.anything() });
  expect(chunks.filter(({ timestamp, duration }) => !Number.isFinite(timestamp + duration))).toEqual([]);
  await video.buildIndex();
  expect(Number.isFinite(video.duration + video.pixelAspectRatio + buffered().length)).toBe(true);
  if (!live) await collect(video.chunks({ from: (await video.findFrame({ index: video.frameCount >> 1 })).timestamp }));
  if (audio) await collect(audio.chunks({ from: 500_000 }));
  const open = await codecNamed(video.codec).headers?.();
  let headers;
  for (const { config, data } of chunks) {
    if (config) headers = open?.(config, { followsReferences: true });
    const { pictures = [], damage } = headers?.read(data) ?? {};
    if (damage) throw damage;
    for (const picture of pictures) picture.sequence();
  }
}

test.each(Object.keys(SAMPLES))('mutations of %s end with pictures or a named error', async (name) => {
  const outcomes = new Set();
  for (let seed = 0; seed < ROUNDS; seed++) {
    const bytes = mutate(SAMPLES[name], seededRandom(Math.imul(seed + 1, 0x9e3779b9)));
    const error = await withMedia(seed % 4 === 0 ? streamOf(bytes) : bytes, use).catch((failure) => failure);
    if (error && !(error instanceof MvVideoError)) throw new Error(`Seed ${seed}: ${error}`, { cause: error });
    outcomes.add(error ? 'refused' : 'read');
  }
  expect(outcomes).toEqual(new Set(['read', 'refused']));
});

const APPENDED = {
  'video/mp4': join(...['init.mp4', '1.m4s', '2.m4s'].map((part) => fixture(`playlists/hevc-0-${part}`))),
  'audio/mp4': join(...['init.mp4', '1.m4s', '2.m4s'].map((part) => fixture(`playlists/hevc-1-${part}`))),
  'video/webm': fixture('foreign/vp8.webm'),
  'video/mp2t': fixture('playlists/avc-0.mpegts'),
  'audio/aac': join(...Array(12).fill(fixture('playlists/sound-0.aac'))),
};

async function appendInPieces(type, bytes, random) {
  const store = new PacketStore();
  const buffer = await addBuffer(store, type);
  if (type === 'audio/aac' || random(4) === 0) buffer.mode = 'sequence';
  for (let at = 0; at < bytes.length;) buffer.append(bytes.subarray(at, (at += 1 + random(2000))));
  buffer.flush();
  const edges = store.ranges.flatMap(({ start, end }) => [start, end]);
  expect(edges.filter((time, at) => !Number.isInteger(time) || time <= (edges[at - 1] ?? -1))).toEqual([]);
  if (store.frameCount > 0) await withAppended(store, ({ video }) => collect(video.chunks()));
  buffer.remove(0, Infinity);
  expect(store.byteLength).toBe(0);
}

test.each(Object.keys(APPENDED))('mutations of appended %s are stored or refused by name', async (type) => {
  let stored = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = seededRandom(Math.imul(seed + 1, 0x9e3779b9));
    const error = await appendInPieces(type, mutate(APPENDED[type], random), random).catch((failure) => failure);
    if (error && !(error instanceof MvVideoError)) throw new Error(`Seed ${seed}: ${error}`, { cause: error });
    if (!error) stored++;
  }
  expect(stored).toBeGreaterThan(0);
});
