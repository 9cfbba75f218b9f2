import { describe, expect, test } from 'vitest';
import { mainPictureOf } from '../../src/codecs/header-stream.js';
import { codecOfString } from '../../src/codecs/registry.js';
import { chunksOf, fixture } from '../../tools/support/fixtures.js';

describe.each(['open-gop.mp4', 'avc/open-gop.mp4'])('the header stream of %s', (name) => {
  async function opened(options) {
    const chunks = await chunksOf(fixture(name));
    const [{ config }] = chunks;
    const open = await codecOfString(config.codec).headers();
    return { chunks, headers: open(config, options) };
  }

  test('follows references only when asked to', async () => {
    const referencesWith = async (options) => {
      const { chunks, headers } = await opened(options);
      return chunks.slice(0, 2).map(({ data }) => headers.read(data).pictures[0].references);
    };
    expect(await referencesWith({ followsReferences: true })).toEqual([[], [0]]);
    expect(await referencesWith()).toEqual([undefined, undefined]);
  });

  test('tells of damage with its chunk, and goes on after it', async () => {
    const { chunks, headers } = await opened();
    expect(headers.read(chunks[0].data).damage).toBeUndefined();
    expect(headers.read(chunks[1].data.subarray(0, 8))).toMatchObject({
      pictures: [],
      damage: { code: 'damaged-stream' },
    });
    expect(headers.read(chunks[1].data)).toMatchObject({ pictures: [{ type: 'P' }], damage: undefined });
  });
});

test('a chunk stands for the picture that it shows, or else for its first', () => {
  const [hidden, other, shown] = [{ isHidden: true }, { isHidden: true }, {}];
  expect(mainPictureOf({ pictures: [hidden, shown] })).toBe(shown);
  expect(mainPictureOf({ pictures: [hidden, other] })).toBe(hidden);
});
