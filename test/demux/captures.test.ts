import { setImmediate as nextTask } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { splitAnnexB } from '../../src/codecs/nal/nal-framing.js';
import {
  chunksOf,
  collect,
  fixture,
  FRAME,
  join,
  range,
  shownFrames,
  streamOf,
  withMedia,
} from '../../tools/support/fixtures.js';

const START_CODE = Uint8Array.of(0, 0, 1);
const raw = fixture('open-gop.h265');
const typeOf = (nal) => nal[0] >> 1;
const annexB = (units) => join(...units.flatMap((nal) => [START_CODE, nal]));

describe('raw streams', () => {
  test.each([1, 777, 1500])('may start %i bytes in', async (cut) => {
    const warnings = [];
    const read = ({ video }) => collect(video.chunks());
    const chunks = await withMedia(raw.subarray(cut + 100), read, { warning: (warning) => warnings.push(warning) });
    expect(shownFrames(chunks)).toEqual(range(0, 46));
    expect(warnings.map(({ code }) => code)).toEqual(['skipped-pictures']);
  });

  test('bring their parameter sets to any key picture', async () => {
    const once = annexB(splitAnnexB(raw).filter((nal, at) => at < 3 || typeOf(nal) < 32 || typeOf(nal) > 34));
    const [first] = await chunksOf(once, { from: 30 * FRAME });
    expect(splitAnnexB(first.data).map(typeOf)).toEqual([32, 33, 34, 21, 40]);
  });

  test('keep a picture together when a parameter set lies between its slices', async () => {
    const units = splitAnnexB(fixture('slices.h265'));
    const second = units.findIndex((nal) => typeOf(nal) < 32 && nal[2] < 0x80);
    expect(await chunksOf(annexB(units.toSpliced(second, 0, units[2])))).toHaveLength(8);
  });

  test('hide leading pictures after an end of sequence, and what was still waiting', async () => {
    const units = splitAnnexB(raw);
    const second = units.findIndex((nal, at) => at > 0 && typeOf(nal) === 32);
    const chunks = await chunksOf(annexB(units.toSpliced(second, 0, Uint8Array.of(36 << 1, 1))));
    expect(shownFrames(chunks)).toEqual(range(0, 60 - 3 - 2));
  });
});

describe('transport streams', () => {
  const ts = fixture('open-gop.m2t');
  const packets = range(0, ts.length / 188).map((at) => ts.slice(at * 188, at * 188 + 188));
  const pidOf = (packet) => ((packet[1] & 0x1f) << 8) | packet[2];
  const [VIDEO, AUDIO] = [0x100, 0x101];

  describe.each([
    ['a file', (bytes) => bytes],
    ['a stream', (bytes) => streamOf(bytes, 333)],
  ])('as %s', (_, sourceOf) => {
    test('may start inside a packet and a GOP', async () => {
      expect(shownFrames(await chunksOf(sourceOf(ts.subarray(2001))))).toEqual(range(0, 46));
    });

    test('may have error correction after each packet', async () => {
      const long = join(...packets.flatMap((packet) => [packet, new Uint8Array(16)]));
      expect(shownFrames(await chunksOf(sourceOf(long)))).toEqual(range(0, 60));
    });

    test('go on after lost bytes', async () => {
      const frames = shownFrames(await chunksOf(sourceOf(join(ts.subarray(0, 9000), ts.subarray(9100)))));
      expect(frames.length).toBeGreaterThanOrEqual(58);
      expect(frames.slice(-30)).toEqual(range(30, 60));
    });

    test('have one timeline when they are joined', async () => {
      expect(shownFrames(await chunksOf(sourceOf(join(ts, ts, ts))))).toEqual(range(0, 180));
    });

    test('do not wait for a declared track that never comes', () =>
      withMedia(sourceOf(join(...packets.filter((packet) => pidOf(packet) !== AUDIO))), async ({ audio, video }) => {
        expect(audio).toBeNull();
        expect(await collect(video.chunks())).toHaveLength(60);
      }));
  });

  test('can be sought, with their sound, after a jump of the clock', () =>
    withMedia(join(ts, ts), async ({ video, audio }) => {
      expect(video.duration).toBe(120 * FRAME);
      expect((await video.chunks({ from: 90 * FRAME }).next()).value.timestamp).toBe(88 * FRAME);
      expect((await collect(audio.chunks())).at(-1).timestamp).toBeGreaterThan(115 * FRAME);
    }));

  test('keep the times around a picture that lasts long', async () => {
    expect(shownFrames(await chunksOf(fixture('long-picture.m2t')))).toEqual([...range(0, 10), ...range(510, 520)]);
  });

  test('play the program that has video, of several that are listed', async () => {
    const withSecondProgram = packets.map((packet) => {
      if (pidOf(packet) !== 0) return packet;
      const longer = packet.slice();
      longer[7] += 4;
      longer.set([0, 2, 0xf0, 0x77, ...packet.subarray(13, 17)], 13);
      return longer;
    });
    expect(await chunksOf(join(...withSecondProgram))).toHaveLength(60);
  });

  test.each([
    ['mp2.m2t', { codec: 'mp2', config: { sampleRate: 16_000 } }],
    ['latm.m2t', { codec: 'aac-latm', config: null }],
  ])('name the sound of %s', (name, sound) =>
    withMedia(fixture(name), ({ audio }) => expect(audio).toMatchObject(sound)),
  );

  test('may declare HEVC as private data', async () => {
    const declaration = Buffer.of(0x24, 0xe1, 0x00, 0xf0);
    const bytes = Buffer.from(ts);
    expect(bytes.includes(declaration)).toBe(true);
    for (let at; (at = bytes.indexOf(declaration)) >= 0;) bytes[at] = 6;
    expect(await chunksOf(bytes)).toHaveLength(60);
  });

  test('lose no picture that has no time', async () => {
    const starts = packets.filter((packet) => pidOf(packet) === VIDEO && packet[1] & 0x40);
    const untimed = starts[20].slice();
    untimed[Buffer.from(untimed).indexOf(Uint8Array.of(0, 0, 1, 0xe0)) + 7] = 0;
    expect(await chunksOf(join(...packets.map((packet) => (packet === starts[20] ? untimed : packet))))).toHaveLength(
      60,
    );
  });
});

describe('a live byte stream', () => {
  function liveSource() {
    let controller;
    const stream = new ReadableStream({ start: (it) => void (controller = it) });
    return {
      stream,
      send: (bytes) => controller.enqueue(bytes),
      end: () => controller.close(),
      fail: () => controller.error(new Error('gone')),
    };
  }

  test.each(['open-gop.h265', 'open-gop.m2t', 'fragmented.mp4'])(
    '%s plays before it ends, and catches up',
    async (name) => {
      const bytes = fixture(name);
      const half = bytes.length >> 1;
      const source = liveSource();
      source.send(bytes.slice(0, half));
      await withMedia(source.stream, async ({ live, video, buffered }) => {
        expect([live, video.duration]).toEqual([true, Infinity]);
        const first = video.chunks();
        expect((await first.next()).value).toMatchObject({ type: 'key', timestamp: 0 });
        await first.return();

        source.send(bytes.slice(half));
        source.end();
        await video.buildIndex();
        expect(buffered()).toEqual([{ start: 0, end: 60 * FRAME }]);
        expect(video).toMatchObject({ duration: 60 * FRAME, frameCount: 60 });
        expect((await video.chunks().next()).value).toMatchObject({
          type: 'key',
          timestamp: 56 * FRAME,
          config: video.config,
        });
      });
    },
  );

  test('gives sound beside the pictures', () =>
    withMedia(streamOf(fixture('open-gop.m2t')), async ({ audio }) => {
      expect((await collect(audio.chunks())).length).toBeGreaterThan(35);
    }));

  test('is not read faster than it is played', async () => {
    let copies = 0;
    const endless = new ReadableStream({ pull: (controller) => controller.enqueue((copies++, raw)) });
    await withMedia(endless, async ({ video }) => {
      for (let count; count !== video.frameCount || count < 4000; await nextTask()) count = video.frameCount;
      expect(copies).toBeLessThan(100);
    });
  });

  test('reports its failure', async () => {
    const source = liveSource();
    source.send(raw);
    await withMedia(source.stream, async ({ video }) => {
      source.fail();
      await expect(collect(video.chunks())).rejects.toMatchObject({ code: 'network' });
    });
  });
});
