import { describe, expect, test } from 'vitest';
import { checkStream } from '../../src/analysis/check/check-stream.js';
import { readSyntax } from '../../src/analysis/read-syntax.js';
import { readHeaders } from '../../src/analysis/scan-timeline.js';
import { codecNamed } from '../../src/codecs/registry.js';
import { readBlocks } from '../../src/decoder/read-blocks.js';
import { chunksOf, collect, fixture, join, withMedia } from '../../tools/support/fixtures.js';
import { ivfOf, samplesOfIvf } from '../support/ivf-writer.js';

const flat = (nodes) => nodes.flatMap((node) => [node, ...flat(node.children ?? [])]);
const named = (nodes, name) => flat(nodes).find((node) => node.name === name);
const bitsOf = (hex) => [...hex].map((digit) => parseInt(digit, 16).toString(2).padStart(4, '0')).join('');

async function timelineOf(source) {
  const pictures = [];
  await withMedia(source, ({ video }) => collect(readHeaders(video, pictures, Infinity)));
  return pictures;
}

describe.each(['av1/main.ivf', 'vp9/tools.ivf'])('%s', (name) => {
  test('has the timeline that the decoder finds', async () => {
    const [timeline, decoded] = [
      await timelineOf(fixture(name)),
      await collect(readBlocks(fixture(name), { threads: 1 })),
    ];
    expect(timeline.map(({ type, poc }) => [type, poc])).toEqual(decoded.map(({ type, poc }) => [type, poc]));
    for (const [at, { tables }] of decoded.entries()) {
      const shown = tables.references.map(({ index }) => index).filter((index) => index >= 0);
      expect(timeline[at].references).toEqual(expect.arrayContaining(shown));
    }
  });

  test('links each hidden frame with the picture that shows it', async () => {
    const timeline = await timelineOf(fixture(name));
    const forth = timeline.flatMap(({ hidden = [] }, at) =>
      hidden.flatMap(({ shownLater }) => (shownLater ? `${at} ${at + shownLater}` : [])),
    );
    const back = timeline.flatMap(({ decodedEarlier }, at) => (decodedEarlier ? `${at - decodedEarlier} ${at}` : []));
    expect(timeline.some(({ hidden }) => hidden)).toBe(true);
    expect(forth.toSorted()).toEqual(back.toSorted());
  });

  test('has a syntax tree whose elements lie where their bits are', async () => {
    const units = (await collect(readSyntax(fixture(name)))).flatMap((picture) => picture.units);
    expect(flat(units).filter(({ problem }) => problem)).toEqual([]);
    const plain = units.flatMap((unit) =>
      flat([unit])
        .filter((node) => /^(base_q_idx|refresh_frame_flags|frame_to_show_map_idx|obu_type)$/.test(node.name))
        .map(({ value, start, end }) => [value, parseInt(bitsOf(unit.hex).slice(start, end), 2)]),
    );
    expect(plain.length).toBeGreaterThan(10);
    for (const [value, inBytes] of plain) expect(value).toBe(inBytes);
  });
});

test('a picture that only shows a frame has the header of that frame', async () => {
  const pictures = await collect(readSyntax(fixture('av1/main.ivf')));
  const { units, index } = pictures.find((picture) => named(picture.units, 'frame_to_show_map_idx'));
  expect(units.slice(-2).map(({ note }) => note)).toEqual([
    expect.stringMatching(new RegExp(`^hidden inter frame · POC ${index} .* sent earlier$`)),
    expect.stringMatching(/^shows slot \d$/),
  ]);
});

test("VP9's superframe index and compressed header are in the tree", async () => {
  const pictures = await collect(readSyntax(fixture('vp9/main.ivf')));
  const { units } = pictures.find((picture) => named(picture.units, 'superframe_index'));
  const sizes = named(units, 'frame_sizes').children.map(({ value }) => 8 * value);
  expect(sizes).toEqual(units.slice(0, -1).map(({ bits }) => bits));
  expect(named(units, 'compressed_header').children[1].name).toBe('tx_mode');
});

test("AV1's metadata is shown, and summed up", async () => {
  const metadata = (...bytes) => Uint8Array.of(0x2a, bytes.length + 1, ...bytes, 0x80);
  const points = [0xb5, 0x3f, 0x4a, 0xc1, 0x2b, 0x85, 0xcc, 0x08, 0x21, 0x89, 0x0b, 0xc7, 0x50, 0x0d, 0x54, 0x39];
  const [{ config, data: key }] = await chunksOf(fixture('av1/main.ivf'));
  const data = join(
    key,
    metadata(1, 0x03, 0xe8, 0x01, 0x90),
    metadata(2, ...points, 0, 0x03, 0xe8, 0, 0, 0, 0, 82),
    metadata(3, 1),
    metadata(4, 0xb5, 0, 0x3c, 0, 1, 4),
    metadata(5, 0x04, 0x0c, 0x60, 0x10, 0x41),
  );
  const reader = (await codecNamed('av1').conformance())(config);
  reader.read(data);
  expect(reader.metadata.hdr).toEqual({
    maxContentLightLevel: 1000,
    maxFrameAverageLightLevel: 400,
    masteringDisplay: {
      red: [0.708, 0.292],
      green: [0.17, 0.797],
      blue: [0.131, 0.046],
      white: [0.3127, 0.329],
      maxLuminance: 1000,
      minLuminance: 0.005,
    },
    dynamic: ['HDR10+'],
  });
  const units = (await codecNamed('av1').syntax())(config).describe(data);
  expect(named(units, 'scalability_mode_idc').note).toBe('L1T3');
  const time = ['hours_value', 'minutes_value', 'seconds_value', 'n_frames'].map((name) => named(units, name).value);
  expect(time).toEqual([1, 2, 48, 24]);
});

describe('check', () => {
  const messagesOf = async (source) =>
    (await checkStream(source, { threads: 1 })).findings.map(({ message }) => message);

  test.each(['av1/main.mp4', 'av1/main.webm', 'vp9/main.mp4', 'vp9/main.webm'])('passes %s', async (name) => {
    expect(await messagesOf(fixture(name))).toEqual([]);
  });

  test("holds AV1 to its level's rates", async () => {
    const samples = samplesOfIvf(fixture('av1/main.ivf'));
    const fast = ivfOf('AV01', Array.from({ length: 10 }, () => samples).flat(), { rate: 1000 });
    expect(await messagesOf(fast)).toEqual(
      expect.arrayContaining([
        'The stream has 6,144,000 luma samples a second, and level 2.0 allows 4,423,680.',
        expect.stringMatching(/frame headers a second, and level 2.0 allows 150/),
      ]),
    );
  });

  test('knows a codec string that states too little', async () => {
    const { understates } = (await codecNamed('av1').conformance())({ codec: 'av01' });
    expect(
      ['av01.0.08M.10', 'av01.0.08H.08', 'av01.0.05H.10', 'av01.0.09H.10'].map((claimed) =>
        understates(claimed, 'av01.0.08H.10'),
      ),
    ).toEqual([true, true, true, false]);
  });

  test('holds VP9 to the level of its container', async () => {
    const reader = (await codecNamed('vp9').conformance())({ codec: 'vp9', recordString: 'vp09.00.10.08' });
    const [unit] = reader.read((await chunksOf(fixture('vp9/tiles.ivf')))[0].data);
    expect(unit.excesses).toContainEqual({ what: 'columns of tiles', value: 2, limit: 1 });
  });
});
