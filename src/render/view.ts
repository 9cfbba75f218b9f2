import { MARK_COLORS } from './marks.js';

/** Planes to look at. A plane alone shows in grey, from 0 (black) to its largest value (white). */
export const PLANES = ['all', 'y', 'u', 'v'] as const;

/** Steps of decoding: prediction + residual = unfiltered, which the loop filters and film grain turn into the output. */
export const STAGES = ['output', 'prediction', 'residual', 'unfiltered', 'before-grain'] as const;

export const VECTOR_LISTS = ['both', 'l0', 'l1'] as const;

export const FIELDS = ['both', 'top', 'bottom'] as const;

/** An outlined area of the picture, in luma samples of the uncropped picture. It may be fractional. */
export interface Mark {
  /** `chosen` is the candidate that was taken, and `rejected` one that is missing or pruned. */
  kind: 'hovered' | 'pinned' | 'candidate' | 'chosen' | 'rejected' | 'reference';
  x: number;
  y: number;
  width: number;
  height: number;
  /** A few ASCII characters, written beside the area. */
  label?: string;
}

/** How a picture is looked at. Plain values that survive JSON. */
export interface View {
  /** The names of the layers that are on. */
  layers: readonly string[];
  /** From 0 to 1, by a layer's name. A layer that is not listed has its usual opacity. */
  opacity: Readonly<Record<string, number>>;
  /** The reference picture lists whose vectors are drawn. */
  vectorLists: (typeof VECTOR_LISTS)[number];
  /** Divides the length of each arrow by the distance to its reference, in picture order counts. */
  vectorsPerPicture: boolean;
  /** The fields whose macroblocks the layers show. Frame macroblocks always show. */
  fields: (typeof FIELDS)[number];
  /** Smooths the combing of an interlaced picture. Without it, the two fields show woven as they were decoded. */
  deinterlace: boolean;
  /** How many times larger the picture is than when it fits its box, from 1. */
  zoom: number;
  /** The luma position in the middle of the box while zoomed; `null` for the middle of the picture. */
  centre: { x: number; y: number } | null;
  plane: (typeof PLANES)[number];
  /** All but `output` show only while paused. */
  stage: (typeof STAGES)[number];
  marks: readonly Mark[];
}

export const DEFAULT_VIEW: Readonly<View> = {
  layers: [],
  opacity: {},
  vectorLists: 'both',
  vectorsPerPicture: false,
  fields: 'both',
  deinterlace: true,
  zoom: 1,
  centre: null,
  plane: 'all',
  stage: 'output',
  marks: [],
};

const isWithin = (value: number, least: number, most = Infinity): boolean =>
  Number.isFinite(value) && value >= least && value <= most;

const isPoint = (point: View['centre']): boolean => Number.isFinite(point?.x) && Number.isFinite(point?.y);

const isMark = (mark: Mark): boolean =>
  isPoint(mark) && Object.hasOwn(MARK_COLORS, mark.kind) && isWithin(mark.width, 0) && isWithin(mark.height, 0);

type Rule<Value> = [expected: string, isValid: (value: Value) => boolean];

function oneOf<Value>(values: readonly Value[]): Rule<Value> {
  return [`one of ${values.join(', ')}`, (value) => values.includes(value)];
}

const RULES: { [Name in keyof View]: Rule<View[Name]> } = {
  layers: ['an array of names', Array.isArray],
  opacity: [
    'an object of numbers from 0 to 1',
    (value) =>
      typeof value === 'object' && value !== null && Object.values(value).every((each) => isWithin(each, 0, 1)),
  ],
  vectorLists: oneOf(VECTOR_LISTS),
  vectorsPerPicture: oneOf([true, false]),
  fields: oneOf(FIELDS),
  deinterlace: oneOf([true, false]),
  zoom: ['a number from 1', (value) => isWithin(value, 1)],
  centre: ['null or { x, y }', (value) => value === null || isPoint(value)],
  plane: oneOf(PLANES),
  stage: oneOf(STAGES),
  marks: ['an array of { kind, x, y, width, height }', (value) => Array.isArray(value) && value.every(isMark)],
};

/** A copy of a view with some settings changed. Throws a `TypeError` that names a setting that makes no sense. */
export function changedView(view: View, changes: Partial<View>): View {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(RULES, name)) throw new TypeError(`A view has ${Object.keys(RULES).join(', ')}; not ${name}.`);
    const [expected, isValid] = RULES[name as keyof View] as Rule<unknown>;
    if (!isValid(value)) throw new TypeError(`A view's ${name} is ${expected}, not ${textOf(value)}.`);
  }
  return { ...view, ...structuredClone(Object.fromEntries(given)) };
}

/** JSON alone would call `NaN` and `Infinity` null. */
function textOf(value: unknown): string {
  const named = (_: string, each: unknown): unknown => (typeof each === 'number' && !isFinite(each) ? `${each}` : each);
  return typeof value === 'number' ? String(value) : JSON.stringify(value, named);
}
