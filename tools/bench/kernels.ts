// Times each SIMD kernel against its plain twin, over the same random cases that the tests use.
import { canRunRelaxed, KERNELS, loadTwins } from '../support/kernel-cases.js';
import { seededChoices } from '../support/random.js';

const CASES = 40;
const CALLS = 500;

const usual = await loadTwins({ RELAXED: canRunRelaxed() });
const deep = await loadTwins({ DEEP: true });

function speedUp(kernel: string, depth: number): string {
  const choices = seededChoices(depth);
  const prepare = depth === 12 ? deep : usual;
  const totals = [0, 0];
  for (let left = CASES; left > 0; left--) {
    const { run } = prepare(kernel, depth, choices);
    for (const isSimd of [false, true]) {
      const start = performance.now();
      run(isSimd, CALLS);
      totals[Number(isSimd)] += performance.now() - start;
    }
  }
  return (totals[0] / totals[1]).toFixed(1);
}

console.log('| Times as fast as the plain twin | 8 bits | 10 bits | 12 bits |\n| --- | --- | --- | --- |');
for (const kernel of Object.keys(KERNELS))
  console.log(`| ${kernel} | ${[8, 10, 12].map((depth) => speedUp(kernel, depth)).join(' | ')} |`);
