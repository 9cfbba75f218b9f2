// Both kinds of comparison in the one shape that the page shows.

import type { Rect } from '../../src/picture/picture-format.js';
import type { Diff, DiffFacts, InputPicture, InputSummary, Quality, SourceDiff } from '../../src/quality/types.js';

export const ROLES = ['a', 'b', 'source'] as const;
export type Role = (typeof ROLES)[number];
export const ROLE_NAMES: Record<Role, string> = { a: 'A', b: 'B', source: 'Source' };

/** A file, or a URL. */
export type Input = File | string;
export type Inputs = Partial<Record<Role, Input>>;

/** A picture where a side is at its worst. */
export interface Place {
  position: number;
  /** Absent if the comparison has not looked for it. */
  area?: Rect;
}

export interface ComparedSide {
  role: Role;
  summary: InputSummary;
  /** Absent for the side that is the reference. */
  quality?: Quality;
  /** By position. */
  pictures: (InputPicture & Partial<Quality>)[];
  /** The worst first. */
  worst: Place[];
}

/** A position is a place in the list of the pictures that were paired. */
export interface Compared {
  facts: DiffFacts;
  /** What the qualities are measured against, and its picture at each position. */
  reference: { role: Role; indices: number[] };
  sides: [ComparedSide, ComparedSide];
}

/** How many pictures stand in where the comparison names none. */
const WORST_COUNT = 5;

export function fromDiff({ summary, pictures }: Diff, [first, second]: Role[]): Compared {
  const indices = pictures.map(({ index }) => index);
  const worst = summary.worstPictures
    .map((index) => indices.indexOf(index))
    .map((position) => ({ position, area: pictures[position].worstArea }));
  const judged = pictures.map(({ b, psnr, ssim }) => ({ ...b, psnr, ssim }));
  return {
    facts: summary,
    reference: { role: first, indices },
    sides: [
      { role: first, summary: summary.a, pictures: pictures.map(({ a }) => a), worst: [] },
      { role: second, summary: summary.b, quality: summary, pictures: judged, worst },
    ],
  };
}

export function fromSourceDiff({ summary, pictures }: SourceDiff): Compared {
  const indices = pictures.map(({ index }) => index);
  const sideOf = (role: 'a' | 'b'): ComparedSide => {
    const own = pictures.map((pair) => pair[role]);
    const losses = summary.worst
      .filter(({ side }) => side === role)
      .map(({ picture, area }) => ({ position: indices.indexOf(picture), area }));
    const worst = losses.length > 0 ? losses : poorestOf(own);
    return { role, summary: summary[role], quality: summary[role], pictures: own, worst };
  };
  return { facts: summary, reference: { role: 'source', indices }, sides: [sideOf('a'), sideOf('b')] };
}

/** For an encode that is nowhere worse than the other. */
function poorestOf(pictures: Quality[]): Place[] {
  return pictures
    .flatMap(({ psnr: { y } }, position) => (y === null ? [] : { position, y }))
    .toSorted((a, b) => a.y - b.y)
    .slice(0, WORST_COUNT)
    .map(({ position }) => ({ position }));
}

/** Y4M is not played, and is the only input without a rate. */
export function isPlayable({ summary }: ComparedSide): boolean {
  return summary.bitRate !== undefined;
}

export function nameInSentence(role: Role): string {
  return role === 'source' ? 'the source' : ROLE_NAMES[role];
}

export function nameOf(input: Input): string {
  if (typeof input !== 'string') return input.name;
  const last =
    input
      .replace(/[?#].*/s, '')
      .split('/')
      .at(-1) || input;
  try {
    return decodeURIComponent(last);
  } catch {
    return last;
  }
}
