import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readLink, writeLink } from '../../src/app/share-link.js';
import { changedView, DEFAULT_VIEW } from '../../src/render/view.js';

const { marks: _, ...PLAIN } = DEFAULT_VIEW;

// People keep these: a later version must read them the same way.
test.each([
  ['layers=', { view: PLAIN }],
  ['layers=&fields=top&deinterlace=off', { view: { ...PLAIN, fields: 'top', deinterlace: false } }],
  ['picture=3&layers=&pin=0,239&tab=syntax', { picture: 3, view: PLAIN, pin: { x: 0, y: 239 }, tab: 'Syntax' }],
  ['file=my+clip.mkv&picture=0&layers=cu', { file: 'my clip.mkv', picture: 0, view: { ...PLAIN, layers: ['cu'] } }],
  [
    'src=https://example.org/a.mp4%3Fb%3D1%26c&picture=12&layers=mv,qp:0.35&zoom=6.5&centre=320.25,96&plane=u&stage=residual&lists=l1&vectors=per-picture',
    {
      src: 'https://example.org/a.mp4?b=1&c',
      picture: 12,
      view: {
        ...PLAIN,
        layers: ['mv', 'qp'],
        opacity: { qp: 0.35 },
        zoom: 6.5,
        centre: { x: 320.25, y: 96 },
        plane: 'u',
        stage: 'residual',
        vectorLists: 'l1',
        vectorsPerPicture: true,
      },
    },
  ],
])('reads and writes %s', (link, shared) => {
  expect(readLink(`#${link}`)).toEqual(shared);
  expect(writeLink(shared)).toBe(link);
});

test('leaves out what it does not understand', () => {
  expect(readLink('')).toEqual({ view: { ...PLAIN, layers: ['mv', 'cu'] } });
  const link =
    'picture=-1&layers=qp:7,later:1,__proto__:1&zoom=1e999&centre=1&plane=w&stage=%&pin=-1,2&tab=later&new=1';
  expect(readLink(link)).toEqual({ view: { ...PLAIN, layers: ['qp'] } });
});

test('keeps any source as it is, and makes a valid view of any link', () => {
  const property = fc.property(fc.string({ unit: 'grapheme', minLength: 1 }), fc.string(), (src, junk) => {
    expect(readLink(new URL(`http://example.org/#${writeLink({ src, view: PLAIN })}`).hash).src).toBe(src);
    changedView(DEFAULT_VIEW, readLink(`layers=mv:${junk}&zoom=${junk}&centre=${junk},${junk}`).view);
  });
  fc.assert(property, { seed: 5 });
});
