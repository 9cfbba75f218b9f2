import { expect, test } from 'vitest';
import { explainerOf } from '../../src/codecs/registry.js';
import { readPictures } from '../../src/entries/codec.js';
import { collect, fixturePath } from '../../tools/support/fixtures.js';

test.each([
  ['amp.h265', 'hevc', 'Merge list'],
  ['avc/baseline.h264', 'avc', 'P skip'],
])('the layout of %s leads to sections of its own codec, which survive JSON', async (name, codec, ownTitle) => {
  const [, picture] = await collect(readPictures(fixturePath(name), { trace: true, threads: 1 }));
  const { layout } = picture.blocks.tables;
  expect(picture.blocks.toJSON().codec).toBe(codec);
  const { sectionsOf } = await explainerOf(layout);
  const sections = [...picture.blocks].flatMap(({ x, y }) => sectionsOf(picture.explain(x, y), layout));
  expect(sections.map(({ title }) => title)).toContain(ownTitle);
  expect(JSON.parse(JSON.stringify(sections))).toStrictEqual(sections);
});

test('a codec without an explainer is refused by its title', async () => {
  await expect(explainerOf({ codec: 'vp8' })).rejects.toThrow('The blocks of VP8 cannot be explained.');
});
