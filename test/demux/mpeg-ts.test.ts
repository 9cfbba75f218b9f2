import { describe, expect, test } from 'vitest';
import { readPackedAudio, readTransportStream } from '../../src/demux/mpeg-ts/segments.js';
import { memorySource } from '../../src/demux/sources/byte-source.js';
import { piecesOf } from '../../src/demux/sources/byte-stream.js';
import { sendFile, serve } from '../support/file-server.js';
import { collect, fixture, FRAME, join, range, withMedia } from '../../tools/support/fixtures.js';
import { cut, pes, picturesOf, SOUND_PID, StreamType, TransportWriter, VIDEO_PID } from '../support/mpeg-writer.js';
import { intact, later, read, SOURCES } from './mpeg-support.js';
import { silentLosses } from './sweep.js';

const hevc = await picturesOf('open-gop.h265');
const avc = await picturesOf('avc/open-gop.h264');
const HEVC = [StreamType.hevc, VIDEO_PID];
const AVC = [StreamType.avc, VIDEO_PID];
const AAC = [StreamType.Aac, SOUND_PID];
const writer = (...streams) => new TransportWriter().association().map(streams);
const afterHevc = (pictures) => later(pictures, hevc.length * 3600);
const soundOf = (source) => withMedia(source, async ({ audio }) => ({ ...audio, all: await collect(audio.chunks()) }));
const adts = (await soundOf(fixture('open-gop.m2t'))).all.map(({ data }) => data);
const soundAt = (index) => pes({ streamId: 0xc0, pts: 90_000 + index * 5760, data: adts[index % adts.length] });

describe.each(SOURCES)('from %s', (_, sourceOf) => {
  const readFrom = ({ bytes }) => read(sourceOf(bytes));
  const longDescriptors = range(0, 4).flatMap(() => [0xf0, 200, ...Array(200).fill(7)]);
  const soundOnly = () => range(0, 40).reduce((it, at) => it.unit(SOUND_PID, soundAt(at)), writer(AAC));

  test.each([
    ['long', () => writer([...AAC, longDescriptors], HEVC).video(hevc)],
    ['late', () => new TransportWriter().video(hevc.slice(0, 40)).association().map([HEVC]).video(hevc.slice(40))],
    ['absent', () => new TransportWriter().association().video(hevc)],
    ['absent, like the association table', () => new TransportWriter().video(hevc)],
    ['updated to add the video', () => soundOnly().map([AAC, HEVC], { version: 1 }).video(hevc)],
    ['naming video that never comes', () => writer([StreamType.avc, 0x200], HEVC).video(hevc)],
    ['calling the video private', () => writer([StreamType.Private, VIDEO_PID]).video(hevc)],
    ['naming the other codec', () => writer(AVC).video(hevc)],
    ['calling the video MPEG-2', () => writer([2, VIDEO_PID]).video(hevc)],
    ['calling the video sound', () => writer([StreamType.Aac, VIDEO_PID]).video(hevc)],
    [
      'on one PID with that of an absent program',
      () =>
        new TransportWriter()
          .association([1, 2])
          .map([[StreamType.avc, 0x200]])
          .map([HEVC], { program: 2 })
          .video(hevc),
    ],
  ])('the program map may be %s', async (__, write) => expect(await readFrom(write())).toEqual(intact(hevc)));

  test('the first program is played, though another starts sooner and ends later', async () => {
    const stream = new TransportWriter()
      .association([1, 2])
      .map([[StreamType.avc, 0x200]], { program: 2 })
      .map([HEVC]);
    hevc.forEach((picture, at) => stream.video(avc.slice(at, at + 1), 0x200).video([picture]));
    expect(await readFrom(stream.video(afterHevc(avc), 0x200))).toEqual(intact(hevc));
  });

  test.each([
    ['its PID', hevc, (it) => it.map([[StreamType.hevc, 0x200]], { version: 1 }), 0x200],
    ['its PID, with no map to say so', hevc, (it) => it, 0x200],
    ['its codec', avc, (it) => it.map([AVC], { version: 1 }), VIDEO_PID],
    ['its PID and its codec', avc, (it) => it.map([[StreamType.avc, 0x200]], { version: 1 }), 0x200],
  ])('the video may change %s', async (__, second, announce, pid) => {
    const stream = announce(writer(HEVC).video(hevc)).video(afterHevc(second), pid);
    expect(await readFrom(stream)).toEqual(intact([...hevc, ...afterHevc(second)]));
  });

  test('files may be joined that differ in everything', async () => {
    const second = new TransportWriter()
      .association([7])
      .map([[StreamType.avc, 0x44]], { program: 7 })
      .video(avc, 0x44);
    const first = writer(HEVC).video(hevc).bytes;
    const all = [...hevc, ...afterHevc(avc), ...later(afterHevc(hevc), avc.length * 3600)];
    expect(await read(sourceOf(join(first, second.bytes, first)))).toEqual(intact(all));
  });

  test('in a file that was joined on, pictures and sound may swap their PIDs', async () => {
    const second = writer([StreamType.Aac, VIDEO_PID], [StreamType.hevc, SOUND_PID]);
    hevc.forEach((picture, at) => {
      if (at % 2 === 0) second.unit(VIDEO_PID, soundAt(at / 2));
      second.video([picture], SOUND_PID);
    });
    const bytes = join(fixture('open-gop.m2t'), second.bytes);
    const { pictures, warnings } = await read(sourceOf(bytes));
    expect([pictures.slice(60), warnings]).toEqual([intact([...hevc, ...afterHevc(hevc)]).pictures.slice(60), []]);
    expect((await soundOf(sourceOf(bytes))).all).toHaveLength(adts.length + 30);
  });

  const only = (isStamped) => (pictures) => pictures.map((it, at) => (isStamped(it, at) ? it : { data: it.data }));
  const PACKINGS = {
    'key pictures have no stamp': only(({ isKey }) => !isKey),
    'only key pictures have one': only(({ isKey }) => isKey),
    'the first picture has none': only((__, at) => at > 0),
    'only the first has one': only((__, at) => at === 0),
    'none has one': only(() => false),
    'there are no decoding times': (pictures) => pictures.map(({ data, pts }) => ({ data, pts })),
    'a packet holds seven pictures': (pictures) =>
      pictures.flatMap((it, at) =>
        at % 7 ? [] : { ...it, data: join(...pictures.slice(at, at + 7).map(({ data }) => data)) },
      ),
    'a picture takes several packets, each with its stamp': (pictures) =>
      pictures.flatMap((it) => cut(it.data, 90).map((data) => ({ ...it, data }))),
    'headers of packets are longer than 188 bytes': (pictures) => pictures.map((it) => ({ ...it, stuffing: 200 })),
  };
  describe.each([
    ['HEVC', HEVC, hevc],
    ['H.264', AVC, avc],
  ])('%s keeps its times', (__, declared, pictures) => {
    test.each(Object.keys(PACKINGS))('if %s', async (name) =>
      expect(await readFrom(writer(declared).video(PACKINGS[name](pictures)))).toEqual(intact(pictures)),
    );
  });

  test('stamps outweigh the rate that the stream states, and the clock may wrap', async () => {
    const pictures = await picturesOf('open-gop.h265', { start: 2 ** 33 - 90_000, step: 3003 });
    const stream = writer(HEVC).video(only((__, at) => at % 5 === 3)(pictures));
    expect(await readFrom(stream)).toEqual(intact(pictures));
  });

  const packetsOf = () => writer(HEVC).video(hevc).packets;
  const withCounters = (change) =>
    packetsOf().map((packet, at) => packet.with(3, (packet[3] & 0xf0) | (change(packet[3], at) & 15)));

  test.each([
    ['every packet comes twice', () => packetsOf().flatMap((packet) => [packet, packet])],
    ['the counters never advance', () => withCounters(() => 0)],
    [
      'the counters restart with each segment',
      () => [0, 20, 40].flatMap((at) => writer(HEVC).video(hevc.slice(at, at + 20)).packets),
    ],
    [
      'a discontinuity is flagged',
      () => {
        const flagged = packetsOf().findIndex((packet, at) => at > 20 && packet[3] & 0x20 && packet[4] > 0);
        const packets = withCounters((counter, at) => counter + (at >= flagged ? 5 : 0));
        packets[flagged][5] = 0x80;
        return packets;
      },
    ],
    ['zeros pad the end', () => [...packetsOf(), new Uint8Array(1000)]],
    ['whole packets of zeros pad the end', () => [...packetsOf(), new Uint8Array(4 * 188)]],
  ])('it is no damage if %s', async (__, packets) =>
    expect(await read(sourceOf(join(...packets())))).toEqual(intact(hevc)),
  );

  test.each([
    ['missing packets', (packets) => packets.toSpliced(30, 2), /2 packets of its video are missing near \d\.\d\d s/],
    ['a flagged error', (packets) => packets.with(30, packets[30].with(1, packets[30][1] | 0x80)), /marked as faulty/],
    ['lost sync', (packets) => packets.with(30, packets[30].subarray(0, 100)), /unreadable/],
    ['16 zeroed packets', (packets) => packets.fill(new Uint8Array(188), 30, 46), /3008 bytes are unreadable/],
    ['a lost first packet', (packets) => packets.fill(new Uint8Array(188), 2, 3), /damaged/],
  ])('reading goes on after %s, with a warning', async (__, damage, message) => {
    const { pictures, warnings } = await read(sourceOf(join(...damage(packetsOf()))));
    expect(warnings[0]).toMatch(message);
    expect(pictures.slice(-20).map(([, data]) => data)).toEqual(
      intact(hevc)
        .pictures.slice(-20)
        .map(([, data]) => data),
    );
  });

  test('a picture that is lost just before the tables is not taken for a join', async () => {
    const stream = writer(HEVC).video(hevc.slice(0, 20));
    const { length } = stream.packets;
    stream.video([hevc[20]]).packets.length = length;
    expect((await readFrom(stream.association().video(hevc.slice(21)))).warnings).toEqual([
      expect.stringMatching(/missing/),
    ]);
  });

  const scrambled = (from) =>
    packetsOf().map((it, at) =>
      at < from ? it : it.with(3, it[3] | 0x80).fill(at, 4 + (it[3] & 0x20 ? 1 + it[4] : 0)),
    );
  test.each([
    ['scrambled video', () => join(...scrambled(2)), 'unsupported-codec', /encrypted/],
    ['video that is scrambled after a while', () => join(...scrambled(50)), 'unsupported-codec', /encrypted/],
    ['encrypted samples', () => writer([0xdb, VIDEO_PID]).video(avc).bytes, 'unsupported-codec', /encrypted/],
    [
      'VVC',
      () => writer([0x33, VIDEO_PID]).video([{ data: new Uint8Array(900).fill(9) }]).bytes,
      'unsupported-codec',
      /VVC/,
    ],
    ['MPEG-2 after HEVC', () => join(...packetsOf(), fixture('foreign/mpeg2.m2t')), 'unsupported-codec', /MPEG-2/],
    ['sound alone', () => soundOnly().bytes, 'no-video-track', /no video/],
  ])('%s is refused by name', (__, bytes, code, message) =>
    expect(read(sourceOf(bytes()))).rejects.toMatchObject({ code, message: expect.stringMatching(message) }),
  );

  test.each([
    ['opus', 'opus', 1, 20_000],
    ['opus-surround', 'opus', 6, 20_000],
    ['mp3', 'mp3', 1, 24_000],
    ['ac3', 'ac-3', 6, 32_000],
    ['eac3', 'ec-3', 2, 32_000],
  ])('sound may be %s', async (name, codec, numberOfChannels, duration) => {
    const { config, all } = await soundOf(sourceOf(fixture(`mpeg/${name}.m2t`)));
    expect(config).toMatchObject({ codec, numberOfChannels, sampleRate: 48_000 });
    expect(all.length * duration).toBeGreaterThanOrEqual(300_000);
    expect(all.map((it) => [it.timestamp - all[0].timestamp, it.duration])).toEqual(
      all.map((__, at) => [at * duration, duration]),
    );
  });

  test('sound that cannot be played is named', async () => {
    const stream = writer(HEVC, [0x82, SOUND_PID]).unit(
      SOUND_PID,
      pes({ streamId: 0xbd, pts: 90_000, data: new Uint8Array(99) }),
    );
    expect(await soundOf(sourceOf(stream.video(hevc).bytes))).toMatchObject({ codec: 'dts', config: null });
  });

  test('sound is found without a map, in packets that cut its frames', async () => {
    const stream = new TransportWriter();
    const parts = cut(join(...adts), 700);
    parts.forEach((data, at) => stream.unit(SOUND_PID, pes({ streamId: 0xc0, pts: at ? undefined : 90_000, data })));
    const { all } = await soundOf(sourceOf(stream.video(hevc).bytes));
    expect(all.map(({ timestamp, data }) => [timestamp, data])).toEqual(adts.map((data, at) => [at * 64_000, data]));
  });

  test('sound keeps step with the pictures of joined files', async () => {
    const file = fixture('open-gop.m2t');
    const once = (await soundOf(file)).all.map(({ timestamp }) => timestamp);
    const { all } = await soundOf(sourceOf(join(file, file)));
    expect(all.map(({ timestamp }) => timestamp)).toEqual([...once, ...once.map((time) => time + 60 * FRAME)]);
  });
});

test.each([
  ['only key pictures', ({ isKey }) => isKey],
  ['no pictures', () => false],
])('seeking gives the same times if %s have stamps', async (_, isStamped) => {
  const { bytes } = writer(HEVC).video(hevc.map((it) => (isStamped(it) ? it : { data: it.data })));
  for (const frame of [14, 27, 59]) {
    const { pictures } = await read(bytes, { from: frame * FRAME });
    expect(pictures[0][0]).toBe((frame - (frame % 14)) * FRAME);
    expect(pictures).toEqual(intact(hevc).pictures.slice(-pictures.length));
  }
});

test('a file that ends inside a packet of its video says so', async () =>
  expect((await read(writer(HEVC).video(hevc).bytes.subarray(0, -50))).warnings).toEqual([
    expect.stringMatching(/truncated/),
  ]));

test('a picture of countless NAL units is refused', async () => {
  const units = Buffer.alloc(5 * 2 ** 18, Uint8Array.of(0, 0, 1, 38 << 1, 1));
  const { bytes } = writer(HEVC).video([hevc[0], { data: units }]);
  await expect(read(bytes)).rejects.toMatchObject({ code: 'limit-exceeded' });
});

test('an endless stream of sound alone is refused', async () => {
  const stream = writer(AAC);
  let index = 0;
  const pull = (controller) => controller.enqueue(join(...stream.unit(SOUND_PID, soundAt(index++)).packets.splice(0)));
  await expect(read(new ReadableStream({ pull }))).rejects.toMatchObject({ code: 'no-video-track' });
});

test('a live picture comes out when the next has arrived', async () => {
  const stream = new ReadableStream({
    start: (controller) => controller.enqueue(writer(HEVC).video(hevc.slice(0, 20)).bytes),
  });
  await withMedia(stream, async ({ video }) => {
    let count = 0;
    for await (const _ of video.chunks()) if (++count === 19) break;
    expect(count).toBe(19);
  });
});

describe('a large file', () => {
  const filler = join(Uint8Array.of(0, 0, 1, 38 << 1, 1), new Uint8Array(550_000).fill(0xff), Uint8Array.of(0x80));
  const filled = writer(HEVC).video(hevc);
  const { length: unfilled } = filled.bytes;
  const FILLING = filled.video([{ data: filler }]).bytes.subarray(unfilled);
  /** Parts of 2.4 s and over half a megabyte each, made when they are read. */
  function largeFile(count, startOf) {
    const partAt = (index) => join(writer(HEVC).video(later(hevc, startOf(index) * 216_000)).bytes, FILLING);
    const { length } = partAt(0);
    return {
      size: count * length,
      read(start, end) {
        const first = Math.floor(start / length);
        return join(...range(first, Math.ceil(end / length)).map(partAt)).subarray(
          start - first * length,
          end - first * length,
        );
      },
    };
  }
  const firstChunkAt = async (video, part) => (await video.chunks({ from: (60 * part + 30) * FRAME }).next()).value;

  test('is sought on a server without being read whole', async () => {
    const sent = { bytes: 0 };
    const file = largeFile(8000, (index) => index);
    await withMedia(
      await serve((request, response) => sendFile(request, response, file, { sent })),
      async ({ video }) => {
        expect(video.duration).toBe(8000 * 60 * FRAME);
        for (const part of [7000, 1234])
          expect((await firstChunkAt(video, part)).timestamp).toBe((60 * part + 28) * FRAME);
      },
    );
    expect(sent.bytes).toBeLessThan(file.size / 20);
  });

  test('is sought on a server behind a jump of its clock, by its bit rate', async () => {
    const sent = { bytes: 0 };
    const file = largeFile(8000, (index) => (index < 4000 ? index + 5000 : index - 4000));
    await withMedia(
      await serve((request, response) => sendFile(request, response, file, { sent })),
      async ({ video }) => {
        const { type, timestamp } = await firstChunkAt(video, 6000);
        expect([type, Math.ceil((60 * 6000 + 30 - timestamp / FRAME) / 16)]).toEqual(['key', 1]);
      },
    );
    expect(sent.bytes).toBeLessThan(file.size / 20);
  });

  test('is sought exactly behind a jump of its clock', async () => {
    const file = largeFile(64, (index) => index % 32);
    await withMedia(file.read(0, file.size), async ({ video }) => {
      expect(video.indexed).toBe(false);
      expect(video.duration).toBeGreaterThan(100_000_000);
      expect((await firstChunkAt(video, 50)).timestamp).toBe((60 * 50 + 28) * FRAME);
    });
  });
});

describe('segments', () => {
  async function samplesOf(bytes) {
    const warnings = [];
    const context = { isForPlayback: true, warn: (warning) => warnings.push(warning) };
    const samples = await collect(readTransportStream(piecesOf(memorySource(bytes), 0, 1000), context));
    expect(warnings).toEqual([]);
    return samples;
  }

  test('keep the times of their clock, also where it jumps', async () => {
    const { bytes } = writer(HEVC).video(hevc);
    const times = hevc.map(({ pts }) => (pts * 100) / 9);
    expect((await samplesOf(join(bytes, bytes))).map(({ timestamp }) => timestamp)).toEqual([...times, ...times]);
  });

  test('may be sound alone, without tables', async () => {
    const { bytes } = range(0, 30).reduce((it, at) => it.unit(SOUND_PID, soundAt(at)), new TransportWriter());
    expect((await samplesOf(bytes)).map(({ data }) => data)).toEqual(adts.slice(0, 30));
  });

  test('may be packed audio', () => {
    const frame = Buffer.from('com.apple.streaming.transportStreamTimestamp\0\0\0\0\0\0\x01\x5f\x90', 'latin1');
    const header = Buffer.from('ID3\x04\0\0\0\0\0\x3fPRIV\0\0\0\x35\0\0', 'latin1');
    const { samples, hasTimestamp } = readPackedAudio(join(header, frame, ...adts));
    expect(hasTimestamp).toBe(true);
    expect(samples.map(({ timestamp, data }) => [timestamp, data])).toEqual(
      adts.map((data, at) => [1e6 + at * 64_000, data]),
    );
  });
});

test.each(['open-gop.m2t', 'open-gop.m2ts', 'avc/open-gop.m2t'])('no bad sector of %s goes unreported', async (name) =>
  expect(await silentLosses(fixture(name))).toEqual([]),
);
