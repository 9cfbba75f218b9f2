import { expect, test } from 'vitest';
import { breachOf, importsOf } from '../../tools/support/layer-rules.js';

test('every form of import counts', () => {
  const source = `import a from './a.js';
    import type {
      B,
    } from '../b.js';
    export * from './c.js';
    import './d.js';
    import 'lit';
    const e = import('./e.js');
    new Worker(new URL('./f.js', import.meta.url));
    new URL('../../build/hevc.wasm', import.meta.url);`;
  expect(importsOf('src/base/x.ts', source)).toEqual(
    ['base/a', 'b', 'base/c', 'base/d', 'base/e', 'base/f'].map((name) => `src/${name}.js`),
  );
});

test.each([
  ['src/demux/mp4/open.ts', 'src/codecs/registry.js', undefined],
  ['src/demux/annex-b/open.ts', 'src/codecs/nal/nal-framing.js', undefined],
  ['src/encoder/encoder.ts', 'src/codecs/hevc/syntax/sps.js', undefined],
  ['src/codecs/registry.ts', 'src/demux/types.js', 'src/demux comes after src/codecs'],
  ['src/inspector/session.ts', 'components/mv-video.js', 'components comes after src/inspector'],
  ['src/player/player.ts', 'src/codecs/avc/syntax/sps.js', 'codecs are reached through the registry'],
  ['src/stray.ts', 'src/base/errors.js', 'src/stray.ts lies in no layer'],
])('%s importing %s: %s', (file, target, breach) => {
  expect(breachOf(file, target)).toBe(breach);
});
