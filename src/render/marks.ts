import type { Mark } from './view.js';

/** The colour of each kind of mark, from the bottom of the stack up. */
export const MARK_COLORS: Readonly<Record<Mark['kind'], string>> = {
  hovered: '#ffffff',
  reference: '#ff7ad9',
  pinned: '#ffe14d',
  rejected: '#b4b8c5',
  candidate: '#7cc4ff',
  chosen: '#5cf29a',
};
