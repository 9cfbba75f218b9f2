import type { Point } from '../render/geometry.js';

export const TABS = ['Block', 'Layers', 'Statistics', 'Syntax'] as const;
export type Tab = (typeof TABS)[number];

/** What an inspector is open at, besides the picture and the view. */
export interface Bookmark {
  tab?: Tab | undefined;
  /** The pinned luma position. */
  pin?: Point | undefined;
}
