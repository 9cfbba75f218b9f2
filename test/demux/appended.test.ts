import { describe, expect, it } from 'vitest';
import { PacketStore } from '../../src/demux/appended/packet-store.js';
import { addBuffer, withAppended } from '../../tools/support/appending.js';
import {
  chunksOf,
  collect,
  fixture,
  FRAME,
  join,
  range,
  shownFrames,
  withMedia,
} from '../../tools/support/fixtures.js';

/** Three segments of 12 pictures each. */
const part = (name, number) => fixture(`playlists/${name}-${number}.${number === 'init' ? 'mp4' : 'm4s'}`);
const parts = (name, ...numbers) => join(...numbers.map((number) => part(name, number)));
const inFrames = (ranges) => ranges.map(({ start, end }) => [start / FRAME, end / FRAME]);
const allOf = (store, options) => withAppended(store, ({ video }) => collect(video.chunks(options)));

async function storeWith(bytes, type = 'video/mp4', quotas = undefined) {
  const store = new PacketStore(quotas);
  const buffer = await addBuffer(store, type);
  buffer.append(bytes);
  return { store, buffer };
}

async function take(chunks, count) {
  const taken = [];
  while (taken.length < count) taken.push((await chunks.next()).value);
  return taken;
}

describe('the parsers', () => {
  const files = [
    ['video/mp4', parts('hevc-0', 'init', 1, 2, 3)],
    ['video/webm', fixture('foreign/vp8.webm')],
    ['video/webm', fixture('avc/open-gop.mkv')],
    ['video/mp2t', join(...[0, 1, 2].map((number) => fixture(`playlists/avc-${number}.mpegts`)))],
    ['video/mp2t', fixture('open-gop.m2t')],
  ];

  it.each(files)('give the chunks of the file, wherever %s is cut', async (type, bytes) => {
    const expected = await chunksOf(bytes);
    for (const size of [1, 189, bytes.length]) {
      const { store, buffer } = await storeWith(new Uint8Array(0), type);
      for (let at = 0; at < bytes.length; at += size) buffer.append(bytes.subarray(at, at + size));
      buffer.flush();
      const chunks = await allOf(store);
      const plain = (list) =>
        list.map((chunk) => [chunk.type, chunk.timestamp - list[0].timestamp, Buffer.from(chunk.data).toString('hex')]);
      expect(plain(chunks)).toEqual(plain(expected));
      expect(store.ranges).toHaveLength(1);
    }
  });

  it('give the sound of a transport stream', async () => {
    const bytes = fixture('mpeg/mp3.m2t');
    const { store, buffer } = await storeWith(bytes, 'video/mp2t');
    buffer.flush();
    const sizes = async ({ audio }) => [audio.config, (await collect(audio.chunks())).map(({ data }) => data.length)];
    expect(await withAppended(store, sizes)).toEqual(await withMedia(bytes, sizes));
  });

  it('lay bare frames of sound end to end, past a tag', async () => {
    const { buffer } = await storeWith(new Uint8Array(0), 'audio/aac');
    buffer.mode = 'sequence';
    buffer.timestampOffset = 2e6;
    const tag = Uint8Array.of(...Buffer.from('ID3'), 4, 0, 0, 0, 0, 0, 2, 0xff, 0xf1);
    for (const byte of join(tag, fixture('playlists/sound-0.aac'))) buffer.append(Uint8Array.of(byte));
    const end = 2e6 + 64_000 * buffer.tracks.audio.groups.length;
    expect(buffer.tracks.audio.groups.length).toBeGreaterThan(5);
    expect([buffer.ranges(false), buffer.timestampOffset]).toEqual([[{ start: 2e6, end }], end]);
  });

  it.each([
    ['video/mp4', part('avc-0', 1), /before any initialization segment/],
    ['video/mp4', fixture('playlists/avc-0.mpegts'), /not fragmented MP4/],
    ['video/mp4; codecs="avc1.64000a"', part('hevc-0', 'init'), /has HEVC video/],
    ['video/mp4', join(part('hevc-0', 'init'), part('hevc-1', 'init')), /other tracks than the first/],
    ['video/webm', part('avc-0', 'init'), /not WebM/],
    ['video/mp2t', part('avc-0', 'init'), /not MPEG-TS/],
    ['audio/aac', new Uint8Array(9000), /no frames/],
  ])('name what is wrong with %s', async (type, bytes, message) => {
    await expect(storeWith(bytes, type)).rejects.toThrow(message);
  });
});

describe('the store', () => {
  it('joins segments that come out of order, and numbers their pictures as the file does', async () => {
    const { store, buffer } = await storeWith(parts('hevc-0', 'init', 3, 1));
    expect(inFrames(store.ranges)).toEqual([
      [0, 12],
      [24, 36],
    ]);
    expect(store.findFrame({ time: 30 * FRAME })).toEqual({ index: 30, timestamp: 30 * FRAME, duration: FRAME });
    expect(store.findFrame({ index: 15 })).toBeUndefined();
    expect(shownFrames(await allOf(store))).toEqual([...range(0, 12), ...range(24, 36)]);
    buffer.append(part('hevc-0', 2));
    expect(inFrames(store.ranges)).toEqual([[0, 36]]);
    expect(shownFrames(await allOf(store, { from: 13 * FRAME }))).toEqual(range(12, 36));
  });

  it('removes up to the next key picture, and frees the bytes', async () => {
    const { store, buffer } = await storeWith(parts('hevc-0', 'init', 1, 2, 3));
    buffer.remove(12 * FRAME, 13 * FRAME);
    expect(inFrames(store.ranges)).toEqual([
      [0, 12],
      [24, 36],
    ]);
    buffer.remove(0, Infinity);
    expect([store.ranges, store.byteLength]).toEqual([[], 0]);
  });

  it('replaces what another codec overlaps', async () => {
    const { store, buffer } = await storeWith(parts('hevc-0', 'init', 1, 2, 3));
    buffer.append(parts('avc-0', 'init', 2));
    const chunks = await allOf(store);
    expect(shownFrames(chunks)).toEqual(range(0, 36));
    const changes = chunks
      .filter(({ config }) => config)
      .map((chunk) => [chunk.timestamp / FRAME, chunk.config.codec[0]]);
    expect(changes).toEqual([
      [0, 'h'],
      [12, 'a'],
      [24, 'h'],
    ]);
  });

  it('has a reader wait for what is missing, and end with the stream', async () => {
    const { store, buffer } = await storeWith(parts('hevc-0', 'init', 1, 3));
    const read = async ({ video }) => {
      const chunks = video.chunks();
      const first = await take(chunks, 12);
      const rest = collect(chunks);
      buffer.append(part('hevc-0', 2));
      store.hasEnded = true;
      store.changed();
      return [...first, ...(await rest)];
    };
    const chunks = await withAppended(store, read, { waits: true });
    expect(shownFrames(chunks)).toEqual(range(0, 36));
    expect(chunks.filter(({ config }) => config)).toHaveLength(1);
  });

  it('gives no picture twice to a reader whose group is replaced', async () => {
    const { store, buffer } = await storeWith(parts('hevc-0', 'init', 1));
    const read = async ({ video }) => {
      const chunks = video.chunks();
      const first = await take(chunks, 12);
      buffer.timestampOffset = 6 * FRAME;
      buffer.append(parts('avc-0', 'init', 1));
      buffer.remove(0, 6 * FRAME);
      store.hasEnded = true;
      store.changed();
      return [...first, ...(await collect(chunks))];
    };
    expect(shownFrames(await withAppended(store, read, { waits: true }))).toEqual(range(0, 18));
  });

  it('gives a reader the sound that starts just after the time it asks for', async () => {
    const { store } = await storeWith(parts('hevc-0', 'init', 1));
    const sound = await addBuffer(store, 'audio/mp4');
    sound.appendWindow = { start: 1_200_000, end: Infinity };
    sound.timestampOffset = 1e6;
    sound.append(parts('hevc-1', 'init', 1));
    const read = ({ audio }) => take(audio.chunks({ from: 1e6 }), 1);
    expect(await withAppended(store, read, { waits: true })).toMatchObject([
      { timestamp: 1_192_000, audible: sound.appendWindow },
    ]);
  });

  it('keeps its size through thirty minutes of live media', async () => {
    const { store, buffer } = await storeWith(part('hevc-0', 'init'));
    store.duration = Infinity;
    const segment = part('hevc-0', 1);
    const sizes = [];
    for (let time = 0; time < 1800e6; time += 12 * FRAME) {
      expect(store.evict(buffer, segment.length, time)).toBe(true);
      buffer.timestampOffset = time;
      buffer.append(segment);
      if (time > 180e6) sizes.push(store.byteLength);
    }
    expect(new Set(sizes).size).toBe(1);
    expect(store.findFrame({ time: 1799e6 }).index).toBe(1799 * 25);
  });

  it('evicts what has been played, and is full when nothing has', async () => {
    const quotas = { video: 0, audio: 0 };
    const { store, buffer } = await storeWith(parts('hevc-0', 'init', 1, 2, 3), 'video/mp4', quotas);
    quotas.video = store.byteLength;
    expect([store.evict(buffer, 100, 0), inFrames(store.ranges)]).toEqual([false, [[0, 36]]]);
    expect([store.evict(buffer, 100, 30 * FRAME), inFrames(store.ranges)]).toEqual([true, [[12, 36]]]);
  });
});
