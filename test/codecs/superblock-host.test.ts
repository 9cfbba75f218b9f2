import { describe, expect, test } from 'vitest';
import { readBlocks } from '../../src/decoder/read-blocks.js';
import { readPictures } from '../../src/decoder/read-pictures.js';
import { obusOf, ObuType } from '../../src/codecs/av1/syntax/obu.js';
import { TemporalUnitParser } from '../../src/codecs/av1/syntax/temporal-units.js';
import { chunksOf, collect, fixture, join, range } from '../../tools/support/fixtures.js';
import { decoded, samplesOf } from '../support/decoded-chunks.js';
import { ivfOf, samplesOfIvf } from '../support/ivf-writer.js';

const withObus = (chunk, keeps) => ({
  ...chunk,
  data: join(...[...obusOf(chunk.data)].filter(keeps).map(({ bytes }) => bytes)),
});

describe('a hidden frame of AV1', async () => {
  const chunks = await chunksOf(fixture('av1/main.ivf'));
  const parser = new TemporalUnitParser(() => {});
  const repeats = chunks.flatMap(({ data }, at) => (parser.parse(data).at(-1).kind === 'repeated' ? at : []));
  const [shownAt] = repeats;

  test('is shown with the time of the chunk that shows it, and with its own blocks', async () => {
    const { pictures } = await decoded(chunks, { config: { blocks: true } });
    expect(repeats.length).toBeGreaterThan(2);
    expect(pictures.map(({ timestamp }) => timestamp)).toEqual(chunks.map(({ timestamp }) => timestamp));
    expect(pictures.map(({ poc }) => poc)).toEqual([...range(0, 10), ...range(0, 10)]);
    for (const at of repeats)
      expect(pictures[at].blocks.tables.sliceDataBits).toBeGreaterThan(8 * chunks[at].data.length);
  });

  test('has arrays of its own each time that it is shown', async () => {
    const again = { ...chunks[shownAt], timestamp: 1e6 };
    const { pictures } = await decoded([...chunks.slice(0, shownAt + 1), again], { config: { blocks: true } });
    const [first, second] = pictures.slice(-2).map(({ blocks }) => blocks.tables);
    expect(second).toMatchObject({ timestamp: 1e6, blocks: first.blocks, parts: first.parts });
    expect(second.blocks.buffer).not.toBe(first.blocks.buffer);
  });

  test('is traced for a later chunk that wants it', async () => {
    const optionsOf = (at) => ({ trace: at === shownAt, forLater: { trace: true } });
    const { pictures } = await decoded(chunks.slice(0, shownAt + 1), { optionsOf });
    expect(pictures.map(({ trace }) => trace !== undefined)).toEqual(pictures.map((_, at) => at === shownAt));
  });

  test('has its blocks when reading starts at the picture that shows it', async () => {
    const whole = await collect(readBlocks(fixture('av1/main.ivf'), { threads: 1 }));
    const [first] = await collect(
      readPictures(fixture('av1/main.ivf'), { from: { index: shownAt }, blocks: true, threads: 1 }),
    );
    expect(first.blocks.toJSON()).toEqual(whole[shownAt].toJSON());
  });

  test('is named by that picture in the blocks that refer to it', async () => {
    const pictures = await collect(readBlocks(fixture('av1/main.ivf'), { threads: 1 }));
    const ahead = pictures.flatMap(({ tables: { index, poc, references } }) =>
      references.filter((reference) => reference.index > index).map((reference) => ({ reference, index, poc })),
    );
    expect(ahead.length).toBeGreaterThan(4);
    for (const { reference, index, poc } of ahead) {
      expect(repeats).toContain(reference.index);
      expect(reference.index - index).toBe(reference.poc - poc);
    }
  });
});

describe('damage in AV1', () => {
  test('conceals a missing tile group, and ends at the next key frame', async () => {
    const chunks = await chunksOf(fixture('av1/tiles.ivf'));
    const groups = [...obusOf(chunks[0].data)].filter(({ obu_type }) => obu_type === ObuType.TILE_GROUP);
    const cut = withObus(chunks[0], ({ bytes }) => bytes.byteOffset !== groups[1].bytes.byteOffset);
    const result = await decoded([cut, ...chunks.slice(1), ...chunks]);
    expect(result.warnings).toEqual([expect.stringContaining('concealed')]);
    expect(result.pictures.map(({ damaged }) => damaged)).toEqual([
      ...chunks.map(() => true),
      ...chunks.map(() => false),
    ]);
    expect(samplesOf(result).slice(chunks.length)).toEqual(samplesOf(await decoded(chunks)));
  });

  test('conceals only the tile that is cut short, alike on any count of threads', async () => {
    const [key] = await chunksOf(fixture('av1/tiles.ivf'));
    const obus = [...obusOf(key.data)].map(({ bytes }) => bytes);
    const last = obus.pop();
    // Without its size field, the last tile group ends where the chunk does.
    const payload = last.subarray(last.findIndex((byte, at) => at > 0 && byte < 128) + 1);
    const cut = { ...key, data: join(...obus, Uint8Array.of(last[0] & ~2), payload.subarray(0, -4)) };
    const [whole, alone, threaded] = [
      await decoded([key]),
      await decoded([cut]),
      await decoded([cut], { config: { threads: 3 } }),
    ];
    expect(alone.warnings).toEqual([expect.stringContaining('concealed')]);
    expect(samplesOf(threaded)).toEqual(samplesOf(alone));
    const [width, height] = [200, 136];
    const [wanted, found] = [whole, alone].map(({ pictures }) => pictures[0].samples);
    const changed = range(0, width * height).filter((at) => found[at] !== wanted[at]);
    // The last tile starts at 128 each way, and the loop filters reach a little beyond it.
    expect(changed.filter((at) => at % width < 112 || at / width < 112)).toEqual([]);
    expect(changed).toContain(width * height - 1);
    expect(found[width * height - 1]).toBe(128);
  });

  test('gives a stand-in for references that never came, and says so', async () => {
    const chunks = await chunksOf(fixture('av1/main.ivf'));
    const header = withObus(chunks[0], ({ obu_type }) => obu_type === ObuType.SEQUENCE_HEADER);
    const { pictures, warnings } = await decoded([header, ...chunks.slice(1)]);
    expect(warnings.length).toBeGreaterThan(0);
    expect(pictures.slice(0, -10).every(({ damaged }) => damaged)).toBe(true);
    expect(samplesOf({ pictures }).slice(-10)).toEqual(samplesOf(await decoded(chunks)).slice(-10));
  });
});

test('the sequence header may come from the description alone', async () => {
  const chunks = await chunksOf(fixture('av1/main.mp4'));
  const bare = chunks.map((chunk) => withObus(chunk, ({ obu_type }) => obu_type !== ObuType.SEQUENCE_HEADER));
  expect(samplesOf(await decoded(bare))).toEqual(samplesOf(await decoded(chunks)));
});

test('a stream changes cores with its depth', async () => {
  const parts = await Promise.all(['odd', '420-10', 'odd'].map((name) => chunksOf(fixture(`av1/${name}.ivf`))));
  const alone = await Promise.all(parts.map((chunks) => decoded(chunks)));
  expect(samplesOf(await decoded(parts.flat()))).toEqual(alone.flatMap(samplesOf));
});

test('a chunk may hold more frames than are started at once', async () => {
  const chunks = await chunksOf(fixture('av1/main.ivf'));
  const all = { ...chunks[0], data: join(...chunks.map(({ data }) => data)) };
  expect(samplesOf(await decoded([all]))).toEqual(samplesOf(await decoded(chunks)));
});

test('large scale tile is refused by name', async () => {
  const [key] = samplesOfIvf(fixture('av1/main.ivf'));
  const tileList = Uint8Array.of((ObuType.TILE_LIST << 3) | 2, 10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x80);
  await expect(collect(readPictures(ivfOf('AV01', [key, tileList]), { threads: 1 }))).rejects.toMatchObject({
    code: 'unsupported-profile',
    message: expect.stringContaining('large scale tile'),
  });
});

test('a hidden reference of VP9 that lies ahead has a count above the picture', async () => {
  const pictures = await collect(readBlocks(fixture('vp9/main.ivf'), { threads: 1 }));
  const { poc, references } = pictures[2].tables;
  expect(references.filter((reference) => reference.poc > poc)).toEqual([{ poc: poc + 1, timestamp: -1, index: -1 }]);
});
