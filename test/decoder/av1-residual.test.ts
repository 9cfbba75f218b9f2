import { expect, test } from 'vitest';
import { readBlocks } from '../../src/entries/codec.js';
import { collect, fixturePath } from '../../tools/support/fixtures.js';

test.each(['tools.ivf', 'screen.ivf', '422-10.ivf'])(
  'the residual of %s lies in its coded transforms',
  async (name) => {
    for (const picture of await collect(readBlocks(fixturePath(`av1/${name}`), { residual: true, threads: 1 }))) {
      const { data, width } = picture.tables.residual;
      const coded = picture.toJSON().blocks.flatMap(({ transforms }) => transforms.filter((each) => each.coded));
      const rest = data.slice();
      for (const transform of coded) {
        const right = Math.min(transform.x + transform.width, width);
        for (let y = transform.y; y < transform.y + transform.height; y++) {
          rest.fill(0, y * width + transform.x, y * width + right);
        }
      }
      expect(data.some(Boolean)).toBe(coded.length > 0);
      expect(rest.some(Boolean)).toBe(false);
    }
  },
);
