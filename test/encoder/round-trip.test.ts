import { expect, test } from 'vitest';
import { range } from '../../tools/support/fixtures.js';
import { decodeAll, md5, md5Of } from '../../tools/support/pictures.js';
import { encodeAll, scene, switchedCase } from '../../tools/support/encoding.js';

test.each(range(0, 16))('seed %i: our decoder gives exactly the reconstruction', async (seed) => {
  const { config, frames } = switchedCase(seed, 88);
  const { stream, reconstruction } = await encodeAll(config, frames);
  const warnings = [];
  const pictures = await decodeAll(stream, { verify: true, warning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([]);
  expect(pictures.map(({ hash }) => hash)).toEqual(Array(frames.length * (config.fields ? 2 : 1)).fill('match'));
  expect(md5Of(pictures)).toBe(md5(reconstruction));
});

test.each([
  ['top-first', 1],
  ['bottom-first', 250],
])('best-field-first takes both orders, and shows %s', async (fields, keyInterval) => {
  const config = { width: 48, height: 48, qp: 20, bFrames: 1, keyInterval, fields, tools: ['best-field-first'] };
  const frames = scene(config, 12);
  const { stream, statistics } = await encodeAll(config, frames);
  const isSwapped = frames.map((_, index) => statistics[2 * index].poc > statistics[2 * index + 1].poc);
  expect(new Set(isSwapped)).toEqual(new Set([true, false]));

  const parities = fields === 'top-first' ? [0, 1] : [1, 0];
  for (const [index, { field, samples }] of (await decodeAll(stream)).entries()) {
    const parity = parities[index % 2];
    expect(field).toBe(['top', 'bottom'][parity]);
    const source = frames[index >> 1].planes[0].data.filter((_, at) => Math.floor(at / 48) % 2 === parity);
    expect(source.reduce((sum, sample, at) => sum + Math.abs(sample - samples[at]), 0) / source.length).toBeLessThan(3);
  }
});
