import { beforeAll, describe, expect, test, vi } from 'vitest';
import { sectionsOf } from '../../src/codecs/hevc/explanations/sections.js';
import { Core } from '../../src/engine/wasm/core.js';
import { MvVideoDecoder } from '../../src/entries/codec.js';
import { ClipEncoder } from '../../src/lab/clip-encoder.js';
import { encodeAll, roundTrip, scene } from '../../tools/support/encoding.js';
import { codedPicturesOf } from '../../tools/support/extension/cases.js';
import { chunksOf, range } from '../../tools/support/fixtures.js';
import { ReportingDecoder } from '../../tools/support/reporting-decoder.js';

const CONFIG = { width: 96, height: 64, qp: 24, bFrames: 1 };
// The last frame starts another scene, which only intra blocks can predict.
const FRAMES = [...scene(CONFIG, 4), ...scene(CONFIG, 30, 5).slice(-1)];
const withTools = (tools, config = {}, frames = FRAMES) =>
  roundTrip({ ...CONFIG, ...config, tools }, frames, { trace: true });
const sum = (values) => values.reduce((total, value) => total + value, 0);
const differ = (a, b) => a.some((sample, at) => sample !== b[at]);

const explanationsOf = (pictures) =>
  pictures.flatMap((picture) => [...picture.blocks].map(({ x, y }) => picture.explain(x, y)));

describe('a switch takes its tool out of the stream', () => {
  const USES = {
    sao: ({ statistics }) => statistics.some(({ bitsByKind }) => bitsByKind.filters > 0),
    'temporal-mv': ({ pictures }) =>
      explanationsOf(pictures)
        .flatMap(({ parts }) => parts.flatMap(({ merge }) => merge?.candidates ?? []))
        .some(({ source, status }) => source.startsWith('collocated') && status === 'listed'),
    amp: ({ parts }) => parts.some(({ width, height }) => width === 4 * height || height === 4 * width),
    'fractional-mv': ({ parts }) =>
      parts.some(({ l0, l1 }) => [l0, l1].some((motion) => motion?.mv.some((quarters) => quarters % 4 !== 0))),
    'b-frames': ({ statistics }) => statistics.some(({ type }) => type === 'B'),
    'intra-in-p': ({ statistics }) => statistics.some(({ type, counts }) => type !== 'I' && counts.intra > 0),
  };
  let full;
  beforeAll(async () => {
    full = await withTools([]);
  });

  test.each(Object.keys(USES))('%s', async (name) => {
    expect(USES[name](full)).toBe(true);
    expect(USES[name](await withTools([`${name}=off`], name === 'b-frames' ? { bFrames: undefined } : {}))).toBe(false);
  });

  test('explanations count the bits of each kind as the encoder does', () => {
    const blocks = explanationsOf(full.pictures);
    for (const kind of ['mode', 'motion', 'residual', 'filters']) {
      const [read, written] = [blocks, full.statistics].map((all) =>
        sum(all.map(({ bitsByKind }) => bitsByKind[kind])),
      );
      // The encoder counts fractions of bits.
      expect(Math.abs(read - written), `${kind}: ${read} for ${written}`).toBeLessThan(2 * Math.sqrt(blocks.length));
    }
  });

  test('deblocking', async () => {
    const isFiltered = async (...tools) => {
      const [picture] = (await withTools(['sao=off', ...tools], {}, FRAMES.slice(0, 1))).pictures;
      const samples = new Uint8Array(picture.allocationSize());
      picture.copyTo(samples);
      return differ(picture.trace.unfiltered, samples);
    };
    expect([await isFiltered(), await isFiltered('deblocking=off')]).toEqual([true, false]);
  });

  test('and `on` is the same as no switch', async () => {
    const tools = [...Object.keys(USES), 'deblocking'].map((name) => `${name}=on`);
    expect((await withTools([...tools, 'small-bi=off', 'qp-restart=row', 'ctb=64'])).stream).toEqual(full.stream);
  });
});

test('without intra blocks, a unit whose motion is all forbidden is still coded', async () => {
  const { parts } = await withTools(['intra-in-p=off', 'bandwidth=forbid', 'bandwidth-uni-size=64x64'], { bFrames: 0 });
  expect(parts.every(({ l0: { mv } }) => mv[0] % 8 === 0 || mv[1] % 8 === 0)).toBe(true);
});

describe('ctb', () => {
  const size = { width: 64, height: 64 };
  const unitSizes = ({ pictures }) => pictures.map(({ blocks }) => blocks.tables.layout.unitSize);

  test.each([16, 32])('=%i sets the size of tree units', async (ctb) => {
    expect(unitSizes(await withTools([`ctb=${ctb}`], {}, FRAMES.slice(0, 2)))).toEqual([ctb, ctb]);
  });

  // Noise gains nothing from large units.
  const noise = (time) => ({
    ...scene(size, 1)[0],
    timestamp: time,
    planes: scene(size, 1)[0].planes.map((plane, cIdx) => ({
      ...plane,
      data: plane.data.map((sample, at) => (cIdx ? 128 : (at * at * 37) % 251)),
    })),
  });
  const flat = (time) => ({
    ...noise(time),
    planes: noise(time).planes.map((plane) => ({ ...plane, data: plane.data.fill(128) })),
  });
  const frames = [flat(0), flat(1), noise(2), noise(3), flat(4), flat(5)];
  const config = { ...size, qp: 30, bFrames: 0, keyInterval: 2 };

  test('=auto chooses for each key interval, and counts the work of all that it tried', async () => {
    const [auto, largest] = [await withTools(['ctb=auto'], config, frames), await withTools([], config, frames)];
    const sizes = unitSizes(auto);
    expect(sizes).toEqual([64, 64, sizes[2], sizes[2], 64, 64]);
    expect(sizes[2]).toBeLessThan(64);
    const workOf = ({ statistics }) => sum(statistics.map(({ work }) => work));
    expect(workOf(auto)).toBeGreaterThan(2 * workOf(largest));
  });

  test('=auto puts every size into the configuration record, and holds back no more than its trial', async () => {
    const hashes = [];
    const decoder = new MvVideoDecoder({
      output: (picture) => void (hashes.push(picture.info.hash), picture.close()),
      error: (error) => hashes.push(error),
    });
    let chunks = 0;
    const encoder = new ClipEncoder(
      { codec: 'hvc1', ...config, keyInterval: 18, tools: ['ctb=auto'] },
      (chunk, { decoderConfig }) => {
        if (decoderConfig) decoder.configure({ ...decoderConfig, verify: true, threads: 1 });
        decoder.decode(chunk);
        chunks++;
      },
    );
    for (const time of range(0, 18)) await encoder.encode(flat(time));
    expect(chunks).toBeGreaterThanOrEqual(17);
    await encoder.encode(noise(18));
    await encoder.flush();
    await decoder.flush();
    for (const codec of [encoder, decoder]) codec.close();
    expect(hashes).toEqual(Array(19).fill('match'));
  });
});

describe('adaptive-qp', () => {
  test('alone is by variance', async () => {
    const [bare, named] = await Promise.all(
      ['adaptive-qp', 'adaptive-qp=variance'].map((tool) => withTools([tool], {}, FRAMES.slice(0, 1))),
    );
    expect(bare.stream).toEqual(named.stream);
  });

  test('=cost varies the QP both ways, and lowers error + lambda * bits', async () => {
    const frames = FRAMES.slice(0, 1);
    const costOf = ({ statistics: [{ qp, psnr, sliceBits }] }) => {
      const errors = frames[0].planes.map(({ data }, cIdx) => (data.length * 255 ** 2) / 10 ** (psnr[cIdx] / 10));
      return sum(errors) + 0.57 * 2 ** ((qp - 12) / 3) * sliceBits;
    };
    const filters = ['sao=off', 'deblocking=off'];
    const fixed = await withTools(filters, {}, frames);
    const chosen = await withTools([...filters, 'adaptive-qp=cost', 'qp-group=16'], {}, frames);
    const signs = [...chosen.pictures[0].blocks].map(({ qp }) => Math.sign(qp - chosen.statistics[0].qp));
    expect(signs).toEqual(expect.arrayContaining([-1, 1]));
    expect(costOf(chosen)).toBeLessThan(costOf(fixed));
  });
});

describe('qp-restart', () => {
  const GROUPS = ['ctb=16', 'adaptive-qp'];

  /** For each row but the first: how its first group is predicted, and the last QP of the row above. */
  const rowStartsOf = ({ pictures }) =>
    pictures.flatMap((picture) =>
      [16, 32, 48].map((y) => ({ ...picture.explain(0, y).qp, lastAbove: picture.blocks.blockAt(95, y - 1).qp })),
    );

  test.each([
    ['wpp qp-restart=row', 'wavefront'],
    ['wpp qp-restart=none', null],
    ['dependent-slices qp-restart=row', null],
    ['dependent-slices qp-restart=segment', 'segment'],
  ])('with %s, a row restarts as: %s', async (tools, restart) => {
    const result = await withTools([...GROUPS, ...tools.split(' ')], {}, FRAMES.slice(0, 3));
    const starts = rowStartsOf(result);
    expect(starts.some(({ lastAbove, sliceQp }) => lastAbove !== sliceQp)).toBe(true);
    for (const start of starts) {
      expect(start).toMatchObject({ restart, previous: restart ? start.sliceQp : start.lastAbove });
      expect(start.followsRowAbove ?? false).toBe(tools.endsWith('none'));
    }
    const [picture] = result.pictures;
    const sections = JSON.stringify(sectionsOf(picture.explain(0, 16), picture.blocks.tables.layout));
    expect(sections.includes(tools.split(' ')[1])).toBe(!tools.endsWith('row'));
  });

  test('=none restarts in a new slice, and lets units send a QP without adaptive-qp', async () => {
    const result = await withTools(['ctb=16', 'wpp', 'slices=2', 'qp-restart=none'], {}, FRAMES.slice(0, 1));
    expect(rowStartsOf(result).map(({ restart }) => restart)).toEqual([null, 'slice', null]);
    expect(codedPicturesOf(result.stream)[0].segments[0].pps.cu_qp_delta_enabled_flag).toBe(true);
  });

  test.each(['none', 'row'])('=%s decodes exactly when two threads share the rows of each picture', async (rule) => {
    const size = { width: 256, height: 64 };
    const tools = [...GROUPS, 'wpp', `qp-restart=${rule}`];
    const chunks = await chunksOf((await encodeAll({ ...CONFIG, ...size, tools }, scene(size, 4))).stream);
    const addTasks = vi.spyOn(Core.prototype, 'addTasks');
    const config = { verify: true, threads: 2, onePictureInFlight: true };
    const [decoder, hashes] = [new ReportingDecoder(), []];
    await decoder.decode(chunks, config, ({ info }) => hashes.push(info.hash));
    decoder.close();
    expect(hashes).toEqual(Array(4).fill('match'));
    expect(addTasks.mock.calls.map(([rows]) => rows.length)).toEqual([4, 4, 4, 4]);
    addTasks.mockRestore();
  });
});
