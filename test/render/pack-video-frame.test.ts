import { expect, test } from 'vitest';
import { packVideoFrame } from '../../src/render/pack-video-frame.js';

test.each([
  [null, 'rgb', 'rgb'],
  ['bt2020-ncl', 'bt709', 'bt2020-ncl'],
  ['bt709', undefined, null],
])('a small frame with the matrix %s, in a track that states %s, has %s', async (reported, stated, matrix) => {
  const frame = {
    format: 'I444',
    codedWidth: 2,
    codedHeight: 2,
    displayWidth: 2,
    displayHeight: 2,
    visibleRect: { x: 0, y: 0, width: 2, height: 2 },
    colorSpace: { primaries: 'bt709', transfer: 'iec61966-2-1', matrix: reported, fullRange: true },
    copyTo: async () => {},
  };
  const { format } = await packVideoFrame(frame, { matrix: stated }, (length) => new ArrayBuffer(length));
  expect(format.colorSpace).toEqual({ ...frame.colorSpace, matrix });
});
