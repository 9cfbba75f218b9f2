import { beforeAll, describe, expect, test } from 'vitest';
import { seededChoices } from '../../../tools/support/random.js';
import { canRunRelaxed, KERNELS, loadTwins } from '../../../tools/support/kernel-cases.js';

const CASES = 300;

const BUILDS = [
  ['strict', {}, [8, 10]],
  ['deep', { DEEP: true }, [12]],
  ...(canRunRelaxed() ? [['relaxed', { RELAXED: true }, [8, 10]]] : []),
];

describe.each(BUILDS)('%s SIMD', (_, flags, depths) => {
  let prepare;
  beforeAll(async () => {
    prepare = await loadTwins(flags);
  }, 180_000);

  const cases = Object.keys(KERNELS).flatMap((kernel) => depths.map((depth) => [kernel, depth]));
  test.each(cases)('%s at %i bits equals its plain twin', (kernel, depth) => {
    const random = seededChoices(depth);
    let changed = 0;
    for (let left = CASES; left > 0; left--) {
      const { call, before, run } = prepare(kernel, depth, random);
      const plain = run(false);
      expect(run(true).equals(plain), call).toBe(true);
      if (!plain.equals(before)) changed++;
    }
    expect(changed).toBeGreaterThan(CASES / 5);
  });
});
