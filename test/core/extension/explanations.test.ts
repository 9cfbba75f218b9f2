// What the inspector and the lab say about the tools of version 2.
import { expect, test } from 'vitest';
import { sectionsOf } from '../../../src/codecs/hevc/explanations/sections.js';
import { parseTools } from '../../../src/encoder/coding-tools.js';
import { readPictures } from '../../../src/entries/codec.js';
import { UsageTally } from '../../../src/lab/usage-tally.js';
import { streamPath, toolCounts } from '../../../tools/support/extension/cases.js';
import { decodeAll } from '../../../tools/support/pictures.js';

/** Of every part of a stream, in decoding order within each picture. */
async function explainAll(name) {
  const all = [];
  for await (const picture of readPictures(streamPath(`${name}.h265`), { trace: true, threads: 1 })) {
    const { layout } = picture.blocks.tables;
    for (const { x, y } of [...picture.blocks].flatMap(({ parts }) => parts)) {
      const explanation = picture.explain(x, y);
      all.push({ ...explanation, sections: sectionsOf(explanation, layout) });
    }
    picture.close();
  }
  return all;
}

const explained = {};
const explanationsOf = (name) => (explained[name] ??= explainAll(name));

test.each([
  ['merge-median', ['merge=median', 'takes the median of its neighbours', 'the predictor is the median']],
  ['merge-zero', ['is a copy without motion', 'It sends a run length', 'it sends nothing']],
  ['below-left-off', ['Switched off (below-left=off)']],
  ['direct-b-copy', ['direct-b=copy', 'divides it between both references', 'direct-deblock=strong']],
  ['direct-b-pixel', ['direct-b=pixel', 'carried along their own vector', 'direct-hypotheses=spatial']],
  ['hypotheses-coded', ['Second hypothesis', 'plus a coded difference', 'for the second hypothesis']],
])('the sections of %s say what its tools did', async (name, phrases) => {
  const said = JSON.stringify((await explanationsOf(name)).map(({ sections }) => sections));
  expect(phrases.filter((phrase) => !said.includes(phrase))).toEqual([]);
  expect(said).not.toMatch(/undefined|NaN/);
});

test.each(['merge-zero', 'direct-b-copy', 'hypotheses-coded'])(
  'the runs of %s cover the units that follow',
  async (name) => {
    const units = (await explanationsOf(name)).filter(({ partIndex }) => partIndex === 0);
    const directs = units.map(({ parts }) => parts[0].direct);
    expect(directs.some((direct) => direct?.run?.length > 1)).toBe(true);
    for (const [at, direct] of directs.entries()) {
      const { run, submode, direction } = direct ?? {};
      if (!run) continue;
      expect(units[at].block.parts[0].tools.includes('run')).toBe(run.index > 0);
      if (run.index + 1 === run.length) continue;
      const next = directs[at + 1];
      expect([next.run, next.submode, next.direction]).toEqual([{ ...run, index: run.index + 1 }, submode, direction]);
    }
  },
);

test('usage counts each direct tool', async () => {
  const pictures = await decodeAll(streamPath('direct-b-copy.h265'), { blocks: true });
  const tally = new UsageTally(parseTools(['direct-p=copy', 'direct-b=copy', 'direct-deblock=strong', 'direct-runs']));
  for (const { blocks } of pictures) tally.addDecoded(blocks);
  const parts = toolCounts(pictures);
  expect(Object.fromEntries(tally.usage.map(({ tool, count }) => [tool, count]))).toMatchObject({
    'direct-p=copy': 0,
    'direct-b=copy': parts.direct,
    'direct-runs': parts.run,
    'direct-deblock=strong': parts['strong-deblock'],
  });
});
