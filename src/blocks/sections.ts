// An explanation as it is shown. Sections survive JSON, and their strings are never taken for markup.

import type { Area } from './block-geometry.js';

export interface Section {
  title: string;
  items: Item[];
  /** What the section can mark on the picture. The user's choice goes from block to block by its `aspect`. */
  marking?: { aspect: string; marks: SectionMark[]; isPreferred?: boolean };
}

/** An outline on the picture. `chosen` is the candidate that was taken, and `rejected` one that is missing or pruned. */
export interface SectionMark extends Area {
  kind: 'candidate' | 'chosen' | 'rejected';
  /** A few ASCII characters. */
  label?: string;
}

export type Item =
  | { kind: 'text'; spans: Span[]; tone?: 'muted' | 'callout' }
  /** The last term is the result. */
  | { kind: 'sum'; terms: Term[] }
  /** In a choice, the rows stand out or step back by their marks. */
  | { kind: 'rows'; rows: Row[]; isChoice: boolean }
  /** The first cell of a row is its head. */
  | { kind: 'table'; columns: string[]; rows: string[][] }
  | { kind: 'diagrams'; diagrams: Diagram[] }
  /** Grids of one size, side by side. */
  | { kind: 'grids'; title: string; columns: number; grids: Grid[] }
  /** A bar that is divided among the parts of a whole. */
  | { kind: 'shares'; shares: Share[] }
  /** Buttons that each pin a luma position. */
  | { kind: 'places'; places: { label: string; x: number; y: number; isPinned: boolean }[] };

export type Span = string | { bold: string };

export type Term = [value: string, name: string];

/** A neighbour or a candidate, with a badge in the colour of its mark. */
export interface Row {
  mark: SectionMark['kind'];
  badge: string;
  name: string;
  /** One line each. */
  findings: Finding[];
  figure: string;
}

export type Finding = string | { muted: string };

/** Rectangles within an area, above three lines of caption. */
export interface Diagram {
  area: Area;
  shapes: (Area & { isFilled: boolean })[];
  name: string;
  value: string;
  note: string;
}

export interface Grid {
  name: string;
  note: string;
  /** Row by row; `null` where a value is not known. */
  values: (number | null)[];
  /** For samples. Other values are coloured by their sign. */
  greys?: [black: number, white: number];
}

export interface Share {
  name: string;
  value: number;
}

/** A grid shows its numbers if it has no more columns than this. */
export const NUMBERED_COLUMNS = 8;

export function text(...spans: Span[]): Item {
  return { kind: 'text', spans };
}

export function aside(tone: 'muted' | 'callout', ...spans: Span[]): Item {
  return { kind: 'text', spans, tone };
}

export function sum(...terms: Term[]): Item {
  return { kind: 'sum', terms };
}
