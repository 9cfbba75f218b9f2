// Seeded streams that mark and reorder reference pictures in every legal way, for another decoder to judge ours by.
// They leave out what ffmpeg 5.1 gets wrong: operation 6 in fields, frame pictures while a frame has only one field
// marked, and B pictures while a frame that had operation 5 is marked. references.test.ts has those.
import { join, range } from '../fixtures.js';
import { MAX_FRAME_NUM, parameterSets, picture } from './stream-writer.js';
import type { Coding, Commands, Field } from './stream-writer.js';
import type { Choices } from '../random.js';

const FRAMES = 40;
const BITS = { top: 1, bottom: 2, frame: 3 };
const TERMS = ['short', 'long'] as const;
type Term = (typeof TERMS)[number];

interface MarkedFrame {
  number: number;
  /** Bit sets of fields. */
  short: number;
  long: number;
  /** LongTermFrameIdx, or -1. */
  index: number;
  restarts: boolean;
  isLongTerm?: boolean;
  isDropped?: boolean;
}

interface MarkedPicture {
  frame: MarkedFrame;
  fields: number;
  picNum: number;
}

/** Keeps track of just enough to write only what is legal: which fields are marked how. */
class Marks {
  /** Oldest first. */
  frames: MarkedFrame[] = [];
  longTermLimit = 0;

  /** The frames, or for a field the fields, that are marked so, with their PicNum or LongTermPicNum. */
  pictures(term: Term, frameNum: number, field?: Field): MarkedPicture[] {
    return this.frames.flatMap((frame) => {
      const number = term === 'long' ? frame.index : frame.number - (frame.number > frameNum ? MAX_FRAME_NUM : 0);
      return (field ? [1, 2] : [3])
        .filter((fields) => (frame[term] & fields) === fields)
        .map((fields) => ({ frame, fields, picNum: field ? 2 * number + +(fields === BITS[field]) : number }));
    });
  }

  prune(): void {
    this.frames = this.frames.filter(({ short, long }) => short | long);
  }
}

function modificationsOf(marks: Marks, random: Choices, length: number, frameNum: number, field?: Field): Commands {
  const [shorts, longs] = TERMS.map((term) => marks.pictures(term, frameNum, field));
  const modulus = MAX_FRAME_NUM * (field ? 2 : 1);
  let predicted = field ? 2 * frameNum + 1 : frameNum;
  return range(0, random.between(1, length)).map(() => {
    const target = random.pick([...shorts, ...longs]);
    if (longs.includes(target)) return [2, target.picNum];
    const direction = random.between(0, 1);
    const distance = ((direction ? 1 : -1) * (target.picNum - predicted)) & (modulus - 1) || modulus;
    predicted = target.picNum;
    return [direction, distance - 1];
  });
}

/** Operations for a frame or a first field. Those on a frame's fields come in pairs, but for dropping. */
function operationsOf(marks: Marks, random: Choices, current: MarkedFrame, field?: Field): Commands {
  const operations: Commands = [];
  const picNum = field ? 2 * current.number + 1 : current.number;
  const of = (term: Term): MarkedPicture[] => marks.pictures(term, current.number, field);
  const free = (index: number): void =>
    marks.frames.filter((frame) => frame.index === index).forEach((frame) => (frame.long = 0));
  if (marks.longTermLimit === 0 || random.between(0, 9) === 0) {
    operations.push([4, (marks.longTermLimit = random.between(1, 3))]);
    for (const frame of marks.frames) if (frame.index >= marks.longTermLimit) frame.long = 0;
  }
  const kind = random.pick([1, 1, 2, 3, 3, field ? 1 : 6]);
  const index = random.between(0, marks.longTermLimit - 1);
  const target = random.pick(of(kind === 2 ? 'long' : 'short'));
  if (kind === 6) {
    free(index);
    Object.assign(current, { index, isLongTerm: true });
  } else if (kind === 3 && target?.frame.short === 3) {
    free(index);
    const halves = of('short').filter(({ frame }) => frame === target.frame);
    operations.push(...halves.map((half) => [3, picNum - half.picNum - 1, index]));
    Object.assign(target.frame, { index, short: 0, long: 3 });
  } else if (target && kind !== 3) {
    operations.push(kind === 1 ? [1, picNum - target.picNum - 1] : [2, target.picNum]);
    target.frame[kind === 1 ? 'short' : 'long'] &= ~target.fields;
  }
  marks.prune();
  return operations;
}

/** Gives nothing if the operations cannot make room, as where a frame picture would have to drop a single field. */
function markingOf(
  marks: Marks,
  random: Choices,
  current: MarkedFrame,
  field: Field | undefined,
  capacity: number,
): Pick<Coding, 'marking'> | undefined {
  const isOld = ({ short, number }: MarkedFrame): boolean =>
    short !== 0 && ((current.number - number) & (MAX_FRAME_NUM - 1)) > 10;
  const canSlide = marks.frames.length < capacity || marks.frames.some(({ short }) => short);
  if (canSlide && !marks.frames.some(isOld) && random.between(0, 1)) {
    const oldest = marks.frames.find(({ short }) => short);
    if (oldest && marks.frames.length === capacity) oldest.short = 0;
    marks.prune();
    return { marking: undefined };
  }
  const marking = operationsOf(marks, random, current, field);
  for (const frame of marks.frames) {
    if (!isOld(frame) && marks.frames.length < capacity) continue;
    for (const term of TERMS) {
      for (const { picNum } of marks.pictures(term, current.number, field).filter((it) => it.frame === frame)) {
        marking.push(
          term === 'long' ? [2, picNum] : [1, (field ? 2 * current.number + 1 : current.number) - picNum - 1],
        );
        frame.isDropped = true;
      }
    }
    if (!frame.isDropped) return undefined;
    frame.short = frame.long = 0;
    marks.prune();
  }
  return { marking: current.isLongTerm ? [...marking, [6, current.index]] : marking };
}

export function randomStream(random: Choices): Uint8Array {
  const pocType = random.pick([0, 0, 1, 2]);
  const capacity = random.between(2, 5);
  const units = [parameterSets({ pocType, references: capacity })];
  let marks = new Marks();
  let [frameNum, anchor, shade, wasReference] = [0, 0, 16, true];

  for (let count = 0, since = 0; count < FRAMES; count++, since++) {
    const pair: Field[] = pocType === 0 && random.between(0, 1) ? ['bottom', 'top'] : ['top', 'bottom'];
    const fields: (Field | undefined)[] =
      marks.frames.some(({ short, long }) => (short | long) !== 3) || random.between(0, 1) ? pair : [undefined];
    let isIdr = count === 0;
    const isReference = isIdr || !wasReference || since < 2 || random.between(0, 2) > 0;
    const restarts = !isIdr && isReference && !fields[0] && random.between(0, 19) === 0;
    const current: MarkedFrame = { number: frameNum, short: 0, long: 0, index: -1, restarts };
    const before = structuredClone(marks);
    const listsOf = (known: Marks, field?: Field): Coding => {
      const available = TERMS.flatMap((term) => known.pictures(term, frameNum, field)).length;
      const lengths = range(
        0,
        available && random.between(1, known.frames.some((frame) => frame.restarts) ? 1 : 2),
      ).map(() => random.between(1, available));
      const modify = (length: number): Commands | undefined =>
        random.between(0, 1) ? modificationsOf(known, random, length, frameNum, field) : undefined;
      return { lengths, modifications: lengths.map(modify) };
    };
    let first = listsOf(Object.assign(new Marks(), before), fields[0]);
    if (restarts) first.marking = [[5]];
    else if (isReference && !isIdr) {
      const marking = markingOf(marks, random, current, fields[0], capacity);
      if (marking) Object.assign(first, marking);
      else [isIdr, first] = [true, {}];
    }
    if (isIdr || restarts) [marks, current.number, current.isLongTerm, since] = [new Marks(), 0, false, 0];
    if (isIdr) [frameNum, anchor] = [0, -8];
    if (isReference) anchor += 8;
    const poc = isReference ? anchor : anchor - 4;

    for (const [at, field] of fields.entries()) {
      const header = { pocType, frameNum, poc: poc + at, field, isIdr: isIdr && at === 0, isReference };
      units.push(picture({ ...header, shade: (shade += 2), ...(at === 0 ? first : listsOf(marks, field)) }));
      if (isReference) current[current.isLongTerm ? 'long' : 'short'] |= BITS[field ?? 'frame'];
      if (isReference && at === 0) marks.frames.push(current);
    }
    if (restarts) [frameNum, anchor] = [0, 0];
    if (isReference) frameNum = (frameNum + 1) % MAX_FRAME_NUM;
    wasReference = isReference;
  }
  return join(...units);
}
