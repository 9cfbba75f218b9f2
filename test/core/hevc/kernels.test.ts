import { beforeAll, describe, expect, test } from 'vitest';
import { seededChoices } from '../../../tools/support/random.js';
import { canRunRelaxed, KERNELS, loadTwins } from '../../../tools/support/kernel-cases.js';

const CASES = 300;

describe.each(canRunRelaxed() ? ['strict', 'relaxed'] : ['strict'])('%s SIMD', (flavour) => {
  let prepare;
  beforeAll(async () => {
    prepare = await loadTwins(flavour === 'relaxed');
  }, 180_000);

  const cases = Object.keys(KERNELS).flatMap((kernel) => [8, 10].map((depth) => [kernel, depth]));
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
