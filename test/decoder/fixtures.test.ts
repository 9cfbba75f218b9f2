import { describe, expect, test } from 'vitest';
import { expected, fixturePath } from '../../tools/support/fixtures.js';
import { decodeAll, md5Of } from '../../tools/support/pictures.js';

const WITHOUT_HASHES = ['hash-none.h265', 'size-change.h265', 'variable-rate.mp4'];

describe.each([1, 2, 8])('with %i threads', (threads) => {
  test.each(Object.keys(expected))("%s gives ffmpeg's pictures", async (name) => {
    const warnings = [];
    const pictures = await decodeAll(fixturePath(name), { threads, verify: true, warning: (it) => warnings.push(it) });
    expect({ frames: pictures.length, md5: md5Of(pictures) }).toEqual(expected[name]);
    expect(warnings).toEqual([]);
    const allowed = WITHOUT_HASHES.includes(name) ? ['match', 'unchecked'] : ['match'];
    expect(pictures.filter(({ hash }) => !allowed.includes(hash))).toHaveLength(0);
    const times = pictures.map(({ timestamp }) => timestamp);
    expect(times).toEqual([...new Set(times)].toSorted((a, b) => a - b));
  });
});
