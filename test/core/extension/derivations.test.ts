// Every expected value is worked out by hand from docs/extension.md.
import { beforeAll, describe, expect, test } from 'vitest';
import { PartTool } from '../../../src/blocks/layout.js';
import {
  CandidateSet,
  DirectBMethod,
  DirectMethod,
  Direction,
  Implicit,
  MergeMethod,
  MvMode,
  Submode,
} from '../../../src/core/extension/methods.js';
import { compileProbe, sceneOf } from './scene.js';

let module;
beforeAll(async () => {
  module = await compileProbe();
}, 180_000);

const scene = (description) => sceneOf(module, description);
const everywhere = (l0, l1?) => [[0, 0, 128, 128, l0, l1]];
const text = (vectors) => vectors.join(' ');

// Around the unit of 16x16 at (32, 32), all of whose neighbours are decoded before it.
const left = (l0, l1?) => [16, 32, 16, 16, l0, l1];
const above = (l0, l1?) => [32, 16, 16, 16, l0, l1];
const aboveRight = (l0) => [48, 16, 16, 16, l0];

describe('mv-candidates', () => {
  const blocks = [
    [36, 24, 4, 8, [4, 40]], // The first block along the top is intra.
    [40, 24, 8, 8, [5, 50]],
    [24, 32, 8, 8, [20, 2]],
    [24, 40, 8, 8, [21, 3]],
    [24, 24, 8, 8, [9, -7]], // Above-left; above-right is intra.
    [24, 48, 8, 8, [-1, -1]],
  ];
  const list0 = [{ distance: 1, blocks: [[32, 32, 16, 16, [12, -6, 2]]] }];
  const candidates = (set, description, list?, refIdx?) =>
    text(
      scene({ tools: { mv_candidates_idc: set }, ...description })
        .at(32, 32, 16)
        .candidates(list, refIdx),
    );

  test('reduced: the median, the first of each group, and the scaled temporal vector', () => {
    expect(candidates(CandidateSet.Reduced, { blocks, list0 })).toBe('9,2 4,40 20,2 9,-7 6,-3');
  });

  test('full: every block of each group', () => {
    expect(candidates(CandidateSet.Full, { blocks, list0 })).toBe('9,2 4,40 5,50 20,2 21,3 9,-7 -1,-1 6,-3');
  });

  test('five: the median of above, left and above-right, then the five positions, and nothing temporal', () => {
    expect(candidates(CandidateSet.Five, { blocks, list0 })).toBe('20,2 9,-7 -1,-1');
    const more = [...blocks, [32, 24, 4, 8, [1, 30]], aboveRight([7, 50])];
    expect(candidates(CandidateSet.Five, { blocks: more, list0 })).toBe('7,30 1,30 20,2 7,50 9,-7 -1,-1');
  });

  test('below-left=off takes that corner out', () => {
    const tools = { mv_candidates_idc: CandidateSet.Five, below_left_off_flag: 1 };
    expect(candidates(CandidateSet.Five, { blocks, tools })).toBe('20,2 9,-7');
  });

  test('leaves out equal vectors, and always has the median', () => {
    expect(candidates(CandidateSet.Full, { blocks: [left([3, 4]), above([3, 4])] })).toBe('3,4');
    expect(candidates(CandidateSet.Full, {})).toBe('0,0');
  });

  test('a lone neighbour is the median; beside two, the missing one is zero', () => {
    expect(candidates(CandidateSet.Reduced, { blocks: [left([3, 4])] })).toBe('3,4');
    expect(candidates(CandidateSet.Reduced, { blocks: [left([3, -4]), above([5, 6])] })).toBe('3,0 5,6 3,-4');
  });

  test('prefers the list of a neighbour that has the very picture, and else scales its own', () => {
    const pictures = { list0: [{ distance: 1 }, { distance: 3 }], blocks: [left([4, -8, 1], [7, 7, 3])] };
    expect(candidates(CandidateSet.Reduced, pictures, 0, 1)).toBe('7,7');
    pictures.blocks = [left([4, -8, 1], [7, 7, -2])];
    expect(candidates(CandidateSet.Reduced, pictures, 0, 1)).toBe('12,-24');
  });

  test('in a B slice the temporal vector comes from whichever reference has one', () => {
    const later = { distance: -1, blocks: everywhere([8, 4, 2], [50, 50, -2]) };
    expect(candidates(CandidateSet.Reduced, { list1: [later] })).toBe('0,0 4,2');
    expect(candidates(CandidateSet.Reduced, { list1: [later], list0 })).toBe('0,0 6,-3');
    expect(candidates(CandidateSet.Reduced, { list1: [later], list0 }, 1)).toBe('0,0 -4,-2');
    expect(candidates(CandidateSet.Reduced, { list1: [{ distance: -1 }], list0 }, 1)).toBe('0,0 -6,3');
  });
});

describe('mv-implicit=median', () => {
  test('takes each component from left, above and above-right', () => {
    const blocks = [left([1, 9]), above([5, -3]), aboveRight([20, 2])];
    expect(scene({ blocks }).at(32, 32, 16).median()).toEqual([5, 2]);
  });

  test('takes above-left where above-right is not decoded yet', () => {
    const blocks = [
      [32, 48, 16, 16, [1, 1]],
      [48, 32, 16, 16, [9, 9]],
      [32, 32, 16, 16, [4, 20]],
      [64, 32, 16, 16, [7, 7]],
    ];
    expect(scene({ blocks }).at(48, 48, 16).median()).toEqual([4, 9]);
  });

  test('is the left vector along the top of the picture, and zero in its corner', () => {
    const picture = scene({ blocks: everywhere([6, -2, 2]) });
    expect(picture.at(16, 0, 16).median()).toEqual([3, -1]);
    expect(picture.at(0, 0, 16).median()).toEqual([0, 0]);
  });
});

describe('mv-implicit=template', () => {
  /** Multiples of 4, so that a quarter of the way between two neighbours is a whole number. */
  const texture = (x, y) => 4 * Math.round(32 + 14 * Math.sin(x / 2.3 + y / 7) + 14 * Math.cos(y / 2.9 - x / 5));
  const list0 = [{ distance: 1, samples: texture }];
  const moved = (dx, dy) => (x, y) => texture(x + dx, y + dy);

  test('finds a whole-sample shift near the median', () => {
    expect(
      scene({ list0, samples: moved(3, -4) })
        .at(32, 32, 16)
        .template(),
    ).toEqual([12, -16]);
    const far = { list0, samples: moved(22, 1), blocks: [left([81, 0])] };
    expect(scene(far).at(32, 32, 16).template()).toEqual([88, 4]);
  });

  test('refines to a quarter sample', () => {
    const samples = (x, y) => (3 * texture(x + 1, y - 2) + texture(x + 2, y - 2)) / 4;
    expect(scene({ list0, samples }).at(32, 32, 16).template()).toEqual([5, -8]);
  });

  test('keeps the median where nothing matches better', () => {
    expect(
      scene({ blocks: [left([7, -3])] })
        .at(32, 32, 16)
        .template(),
    ).toEqual([7, -3]);
  });

  test('uses only the strips that lie outside the unit', () => {
    const picture = scene({ list0, samples: (x, y) => (y < 32 ? moved(2, 1) : moved(-1, 3))(x, y) });
    expect(picture.at(32, 32, 16, [36, 32, 12, 16]).template()).toEqual([8, 4]);
    expect(picture.at(32, 32, 16, [32, 40, 16, 8]).template()).toEqual([-4, 12]);
    expect(picture.at(32, 32, 16, [40, 40, 8, 8]).template()).toEqual([0, 0]);
  });

  test('uses one line of the row of coding tree blocks above', () => {
    const samples = (x, y) => (y === 63 ? moved(2, 1) : moved(-3, 0))(x, y);
    expect(scene({ list0, samples }).at(0, 64, 32).template()).toEqual([8, 4]);
  });

  test('repeats the border of the reference', () => {
    const samples = (x, y) => texture(Math.max(0, x - 3), y);
    expect(scene({ list0, samples }).at(0, 32, 8).template()).toEqual([-12, 0]);
  });
});

describe('mv-mode', () => {
  const { Candidates, Median, Template } = PartTool;
  const at = (size, mv_mode_idc, mv_implicit_idc, header = {}) =>
    scene({ tools: { mv_candidates_idc: CandidateSet.Full, mv_implicit_idc, mv_mode_idc }, header }).at(0, 0, size)
      .core;

  test('block leaves the choice to flags', () => {
    expect(at(16, MvMode.Block, Implicit.Both).allowedPredictors()).toBe(Candidates | Median | Template);
    expect(at(16, MvMode.Block, Implicit.Template).allowedPredictors()).toBe(Candidates | Template);
    expect(at(16, MvMode.Block, Implicit.Off).allowedPredictors()).toBe(Candidates);
  });

  test('depth is explicit at depths 0 and 1', () => {
    const allowed = [64, 32, 16, 8].map((size) => at(size, MvMode.Depth, Implicit.Median).allowedPredictors());
    expect(allowed).toEqual([Candidates, Candidates, Median, Median]);
  });

  test('slice follows the header', () => {
    expect(at(16, MvMode.Slice, Implicit.Median).allowedPredictors()).toBe(Candidates);
    expect(at(16, MvMode.Slice, Implicit.Median, { slice_mv_implicit_flag: 1 }).allowedPredictors()).toBe(Median);
  });

  test('skip keeps the candidates for skipped units', () => {
    expect(at(64, MvMode.Skip, Implicit.Both).allowedPredictors()).toBe(Median | Template);
    expect(at(64, MvMode.Skip, Implicit.Both).skipsWithCandidates()).toBe(1);
    expect(at(64, MvMode.Block, Implicit.Both).skipsWithCandidates()).toBe(0);
  });
});

describe('merge', () => {
  const list1 = [{ distance: -1 }];
  const inferred = (merge_idc, description, part?) =>
    scene({ tools: { merge_idc }, ...description })
      .at(32, 32, 16, part)
      .inferred();

  test('median is the spatial median, scaled to the first reference', () => {
    const blocks = [left([2, 18, 2]), above([5, -3]), aboveRight([20, 2])];
    expect(inferred(MergeMethod.Median, { blocks })).toEqual([[5, 2, 0], null]);
  });

  test('in a B slice it takes the lists that its neighbours use', () => {
    const lists = (...blocks) => inferred(MergeMethod.Median, { list1, blocks });
    expect(lists(left(null, [4, 6, -1]))).toEqual([null, [4, 6, 0]]);
    expect(lists(left([1, 2], [4, 6, -1]))).toEqual([
      [1, 2, 0],
      [4, 6, 0],
    ]);
    expect(lists()).toEqual([
      [0, 0, 0],
      [0, 0, 0],
    ]);
    expect(inferred(MergeMethod.Median, { list1 }, [32, 32, 8, 4])).toEqual([[0, 0, 0], null]);
  });

  test('zero ignores the neighbours', () => {
    expect(inferred(MergeMethod.Zero, { blocks: everywhere([9, 9]) })).toEqual([[0, 0, 0], null]);
    expect(inferred(MergeMethod.Zero, { list1, blocks: everywhere([9, 9]) })).toEqual([
      [0, 0, 0],
      [0, 0, 0],
    ]);
  });

  test('both leave the median to predict coded vectors, unless there is a set of candidates', () => {
    const allowed = (tools) => scene({ tools }).at(0, 0, 16).core.allowedPredictors();
    expect(allowed({ merge_idc: MergeMethod.Median })).toBe(PartTool.Median);
    expect(allowed({ merge_idc: MergeMethod.Zero, mv_candidates_idc: CandidateSet.Five })).toBe(PartTool.Candidates);
  });
});

describe('direct-b', () => {
  /** The current picture lies one after the earlier reference, and two before the later. */
  const direct = (direct_b_idc, direction, blocks) =>
    scene({
      tools: { direct_b_idc },
      list0: [{ distance: 1, samples: (x) => 2 * x }],
      list1: [{ distance: -2, blocks, samples: (x) => x }],
    })
      .at(32, 32, 16)
      .direct(direction);
  const motions = (direction, blocks) =>
    [0, 1].map((list) => direct(DirectBMethod.Copy, direction, blocks).motionAt(32, 32, list));

  test('copy divides the collocated vector by distance, and a submode keeps one share', () => {
    const blocks = everywhere([12, -6, 3]);
    expect(motions(Direction.Both, blocks)).toEqual([
      [4, -2, 0],
      [-8, 4, 0],
    ]);
    expect(motions(Direction.Forward, blocks)).toEqual([[4, -2, 0], null]);
    expect(motions(Direction.Backward, blocks)).toEqual([null, [-8, 4, 0]]);
    expect(motions(Direction.Both, [])).toEqual([
      [0, 0, 0],
      [0, 0, 0],
    ]);
  });

  test('makes no part below 8x8', () => {
    const blocks = [
      [32, 32, 4, 8, [12, 0, 3]],
      [44, 40, 4, 8, [24, 0, 3]],
    ];
    expect(direct(DirectBMethod.Copy, Direction.Both, blocks).partsAt(32, 32, 16)).toBe('aabb aabb ccdd ccdd');
  });

  test('pixel carries the collocated samples back along their vectors', () => {
    // Columns 48 to 51 of the later picture were 6 further left in the earlier one, so they are at 44 to 47 now.
    const blocks = [[48, 32, 4, 16, [-24, 0, 3]]];
    const from43 = (direction) => direct(DirectBMethod.Pixel, direction, blocks).samplesAt(43, 32, 2);
    // Column 44 is 88 and 44 where it stands, and 84 and 48 along the vectors.
    expect(from43(Direction.Forward)).toEqual([86, 86]);
    expect(from43(Direction.Backward)).toEqual([43, 46]);
    expect(from43(Direction.Both)).toEqual([65, 66]);
  });
});

describe('direct-hypotheses', () => {
  const unit = (difference) =>
    scene({
      tools: { direct_p_idc: DirectMethod.Pixel },
      list0: [{ distance: 1, samples: (x) => x }],
      blocks: [left([24, 0])],
    })
      .at(32, 32, 16)
      .direct(0, difference);

  test('averages with a prediction from the median plus the difference, and keeps the direct motion', () => {
    expect(unit([0, 0]).samplesAt(32, 32, 2)).toEqual([35, 36]);
    expect(unit([0, 0]).samplesAt(16, 16, 2, 2)).toEqual([18, 19]);
    expect(unit([16, 0]).samplesAt(46, 47, 2)).toEqual([51, 52]);
    expect(unit([16, 0]).motionAt(32, 32)).toEqual([0, 0, 0]);
  });
});

describe('direct-p', () => {
  const direct = (direct_p_idc, { tools, submode, ...description }) =>
    scene({ tools: { direct_p_idc, ...tools }, ...description })
      .at(32, 32, 16)
      .direct(submode);
  const history = (blocks, before = []) => [
    { distance: 1, blocks },
    { distance: 2, blocks: before },
  ];

  test('copy takes the partition, the vectors and the references', () => {
    const unit = direct(DirectMethod.Copy, {
      list0: history([
        [32, 32, 16, 4, [5, 6, 2]],
        [32, 36, 16, 12, [-7, 8]],
      ]),
    });
    expect(unit.partsAt(32, 32, 16)).toBe('aaaa bbbb bbbb bbbb');
    expect([unit.motionAt(32, 32), unit.motionAt(32, 36)]).toEqual([
      [5, 6, 1],
      [-7, 8, 0],
    ]);
  });

  test('copy follows a finer partition down to its smallest parts', () => {
    const blocks = [...everywhere([1, 1]), [40, 32, 4, 8, [2, 2]], [32, 44, 8, 4, [3, 3]]];
    expect(direct(DirectMethod.Copy, { list0: history(blocks) }).partsAt(32, 32, 16)).toBe('aabc aabc ddee ffee');
  });

  test('copy scales a vector whose distance no reference has, and takes list 1 where that is all', () => {
    expect(direct(DirectMethod.Copy, { list0: history(everywhere([16, -8, 4])) }).motionAt(32, 32)).toEqual([4, -2, 0]);
    const backwards = history(everywhere(null, [6, 2, -1]));
    expect(direct(DirectMethod.Copy, { list0: backwards }).motionAt(32, 32)).toEqual([-6, -2, 0]);
  });

  test('copy takes what was intra from the picture before the previous one', () => {
    const list0 = [
      { distance: 1, samples: () => 10 },
      { distance: 2, samples: (x) => x },
    ];
    const unit = direct(DirectMethod.Copy, { list0 });
    expect([unit.motionAt(32, 32), unit.samplesAt(32, 32, 3)]).toEqual([
      [0, 0, 1],
      [32, 33, 34],
    ]);
    expect(direct(DirectMethod.Copy, {}).motionAt(32, 32)).toEqual([0, 0, 0]);
  });

  test('for fields that is the nearest one of the same parity', () => {
    const indexAmong = (...distances) =>
      direct(DirectMethod.Copy, {
        tools: { direct_fields_flag: 1 },
        list0: distances.map((distance) => ({ distance })),
      }).motionAt(32, 32)[2];
    expect([indexAmong(1, 2), indexAmong(2, 3), indexAmong(1, 3, 4), indexAmong(1, -1)]).toEqual([1, 0, 2, 0]);
  });

  test('enhanced has the median, the projection, and a third of the way between them', () => {
    const blocks = [left([1, -9]), above([5, -3]), aboveRight([20, -2])];
    const list0 = history(everywhere([20, -4, 2]));
    const vector = (submode) => direct(DirectMethod.Enhanced, { blocks, list0, submode }).motionAt(32, 32);
    expect(vector(Submode.Spatial)).toEqual([5, -3, 0]);
    expect(vector(Submode.Projected)).toEqual([10, -2, 0]);
    // 20 / 3 and -8 / 3
    expect(vector(Submode.Blended)).toEqual([7, -3, 0]);
  });

  test('enhanced counts intra as zero motion from the previous picture', () => {
    const vector = (submode) => direct(DirectMethod.Enhanced, { blocks: [left([8, 8])], list0: history([]), submode });
    expect(vector(Submode.Spatial).motionAt(32, 32)).toEqual([0, 0, 0]);
    expect(vector(Submode.Projected).motionAt(32, 32)).toEqual([0, 0, 0]);
  });

  test('acceleration goes on from the two previous vectors', () => {
    const vector = (list0) => direct(DirectMethod.Acceleration, { list0 }).motionAt(32, 32);
    expect(vector(history(everywhere([10, -2]), everywhere([14, 2, 2])))).toEqual([13, -5, 0]);
    expect(vector(history(everywhere([10, -2])))).toEqual([20, -4, 0]);
    expect(vector(history([], everywhere([3, 1])))).toEqual([-3, -1, 0]);
    expect(vector(history(everywhere([30_000, 0])))).toEqual([32_767, 0, 0]);
    expect(vector([{ distance: 1, blocks: everywhere([10, -2]) }])).toEqual([10, -2, 0]);
  });

  test('acceleration makes no part of 4x4', () => {
    const list0 = history([[32, 32, 4, 8, [1, 0]]], [[32, 36, 8, 4, [0, 1]]]);
    expect(direct(DirectMethod.Acceleration, { list0 }).partsAt(32, 32, 8)).toBe('ab ab');
  });

  test('pixel averages carried samples with the projection, and fills holes from it', () => {
    // On a ramp of 2 a sample, columns 32 to 39 move 6 to the left and 48 to 55 move 3 to the left. The rest is still.
    const blocks = [
      [32, 32, 8, 16, [24, 0]],
      [48, 32, 8, 16, [12, 0]],
    ];
    const unit = direct(DirectMethod.Pixel, { list0: [{ distance: 1, blocks, samples: (x) => 2 * x }] });
    // 32 to 39 are projected from 6 further right. 45 to 47 are still, but covered by samples from 3 further right.
    expect(unit.samplesAt(32, 32, 16)).toEqual([76, 78, 80, 82, 84, 86, 88, 90, 80, 82, 84, 86, 88, 93, 95, 97]);
    // Chroma column 23 looks at luma column 46: the mean of 46 and of 49, which lies at 24.5.
    expect(unit.samplesAt(22, 16, 2, 1)).toEqual([44, 48]);
  });

  test('pixel carries nothing further than 32 samples', () => {
    const firstSample = (x) =>
      direct(DirectMethod.Pixel, {
        list0: [{ distance: 1, blocks: [[x, 32, 8, 8, [4 * (x - 32), 0]]], samples: (column) => column }],
      }).samplesAt(32, 32, 1)[0];
    expect([firstSample(64), firstSample(72)]).toEqual([48, 32]);
  });

  test('direct-residual decides whether a unit that is not skipped may be direct', () => {
    const mayBe = (isSkipped, SliceQpY, list1 = []) =>
      scene({ tools: { direct_p_idc: 1, DirectResidualQp: 24 }, header: { SliceQpY }, list1 }).core.mayBeDirect(
        isSkipped,
      );
    expect([mayBe(false, 23), mayBe(false, 24), mayBe(true, 24)]).toEqual([1, 0, 1]);
    expect(mayBe(true, 23, [{ distance: -1 }])).toBe(0);
  });
});

describe.each([0, 1])('bandwidth=chroma-uni with usesSimd %i', (usesSimd) => {
  const planesOf = (width, height, tools) => {
    const picture = scene({
      tools: { ChromaUniWidth: 16, ChromaUniHeight: 8, usesSimd, ...tools },
      list0: [{ distance: 1, samples: () => 100 }],
      list1: [{ distance: -1, samples: () => 200 }],
      blocks: everywhere([1, 1], [3, 3, -1]),
    }).predict(32, 32, width, height);
    return [...picture.samplesAt(32, 32, 1), ...picture.samplesAt(16, 16, 1, 1), ...picture.samplesAt(16, 16, 1, 2)];
  };

  test('takes the chroma of a small part from list 0, and its luma from both', () => {
    expect(planesOf(16, 8)).toEqual([150, 100, 100]);
    expect(planesOf(8, 8)).toEqual([150, 100, 100]);
  });

  test('takes it from list 1 with chroma-list=1', () => {
    expect(planesOf(8, 8, { chroma_uni_list: 1 })).toEqual([150, 200, 200]);
  });

  test('leaves a part that is larger in either direction', () => {
    expect(planesOf(8, 16)).toEqual([150, 150, 150]);
    expect(planesOf(32, 8)).toEqual([150, 150, 150]);
  });
});

describe.each([0, 1])('bandwidth=decoder-round with usesSimd %i', (usesSimd) => {
  const slope = (x, y) => 4 * x + y;
  /** The first luma and chroma samples of an 8x8 part at (16, 16), whose lists have the same slope. */
  const samplesOf = ([x, y], tools) => {
    const picture = scene({
      tools: { round_bi_width: 8, round_bi_height: 8, usesSimd, ...tools },
      list0: [{ distance: 1, samples: slope }],
      list1: [{ distance: -1, samples: slope }],
      blocks: everywhere([x, y], [x, y, -1]),
    }).predict(16, 16, 8, 8);
    return [...picture.samplesAt(16, 16, 1), ...picture.samplesAt(8, 8, 1, 1)];
  };

  test('rounds luma and chroma each to its own whole samples', () => {
    expect(samplesOf([3, -5])).toEqual([slope(17, 15), slope(8, 7)]);
    expect(samplesOf([5, 2])).toEqual([slope(17, 17), slope(9, 8)]);
  });

  test('rounds a vector that is fractional in one direction only by the wider rule', () => {
    expect(samplesOf([2, 0])).toEqual([slope(16.5, 16), slope(8.25, 8)]);
    expect(samplesOf([2, 0], { round_rule_idc: 1 })).toEqual([slope(17, 16), slope(8, 8)]);
  });
});
