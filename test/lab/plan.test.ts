import { expect, test } from 'vitest';
import { FAMILIES } from '../../src/lab/families.js';
import { planOf } from '../../src/lab/plan.js';

const toolsOf = (question) => Object.values(planOf(question).sides).map(({ tools }) => tools.join(' '));
const bFramesOf = (question) => Object.values(planOf(question).sides).map(({ bFrames }) => bFrames);

test('the anchor applies to both sides, unless a tool replaces it', () => {
  expect(toolsOf({ anchor: ['ctb=16', 'merge=zero'], tools: ['merge=median', 'wpp'] })).toEqual([
    'ctb=16 merge=zero',
    'ctb=16 merge=median wpp',
  ]);
  expect(toolsOf({ anchor: ['adaptive-qp'], tools: ['adaptive-qp=cost'] })).toEqual([
    'adaptive-qp',
    'adaptive-qp=cost',
  ]);
});

test('both sides get one picture structure, but for the switch that changes it', () => {
  expect(bFramesOf({ tools: ['wpp'] })).toEqual([7, 7]);
  expect(bFramesOf({ tools: ['direct-p=copy'] })).toEqual([0, 0]);
  expect(bFramesOf({ anchor: ['small-bi=on'], tools: ['small-bi=off', 'direct-p=copy'] })).toEqual([1, 1]);
  expect(bFramesOf({ tools: ['b-frames=off'] })).toEqual([7, 0]);
  expect(bFramesOf({ tools: ['b-frames=off'], bFrames: 3 })).toEqual([3, 0]);
  expect(bFramesOf({ anchor: ['b-frames=off'], tools: ['b-frames=on'] })).toEqual([0, 7]);
  expect(bFramesOf({ anchor: ['b-frames=off'], tools: ['wpp'] })).toEqual([0, 0]);
});

test.each(FAMILIES)('the family $name takes further anchors', ({ name }) => {
  const [anchor, tested] = toolsOf({ family: name, anchor: ['ctb=32'] });
  expect(anchor).not.toBe(tested);
  for (const side of [anchor, tested]) expect(side).toContain('ctb=32');
});

test.each([
  [{ family: 'sound' }, /"sound" is not a family; there are vectors, qp, direct-p and bandwidth/],
  [{ family: 'vectors', tools: ['wpp'] }, /wpp conflicts with the family vectors/],
  [{ family: 'vectors', anchor: ['merge=zero'] }, /merge=zero conflicts with the family vectors/],
  [{ family: 'bandwidth', bFrames: 0 }, /conflicts with 0 B frames/],
  [{ anchor: ['qp-group=8'], tools: ['adaptive-qp'] }, /qp-group=8 needs adaptive-qp/],
  [{ anchor: ['ctb=16', 'ctb=32'], tools: ['ctb=64'] }, /ctb=16 conflicts with ctb=32/],
  [{ anchor: ['b-frames=off'], tools: ['wpp'], bFrames: 3 }, /b-frames=off conflicts with 3 B frames/],
])('refuses %j by name', (question, message) => {
  expect(() => planOf(question)).toThrow(message);
});
