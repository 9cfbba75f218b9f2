// What `<mv-compare-view>` is given, and what it keeps.

import type { BlockTables } from '../../src/blocks/block-tables.js';
import type { Point } from '../../src/render/geometry.js';
import type { Lens, Zoom } from '../../src/render/zoom.js';

export const LAYOUTS = ['beside', 'wipe', 'difference'] as const;

/** How many times a difference can be amplified. */
export const GAINS = [8, 1, 4, 16, 32] as const;

/** One of the videos in the view. */
export interface ViewSide {
  /** Short, since sentences use it. */
  name: string;
  source: Blob | string;
  /** Its picture at each position, where that is not the position itself. */
  indices?: readonly number[];
  /** How many threads decode it. By default, the player chooses. */
  threads?: number;
  /** Stands beside the name. */
  title?: string;
  /** Stands below the name. */
  figures?: string;
}

/** What the videos share. Points are luma positions in the size at which they are compared. */
export interface ViewState extends Zoom {
  /** Which pair of pictures, from 0. */
  position: number;
  layout: (typeof LAYOUTS)[number];
  /** Where the wipe divides the picture, in percent of its width. */
  wipe: number;
  gain: number;
  layers: readonly string[];
  /** The name of the map that is drawn. */
  map: string | undefined;
  /** The place that is explained. */
  pin: Point | undefined;
}

export const FIRST_STATE: Readonly<ViewState> = {
  position: 0,
  layout: 'beside',
  wipe: 50,
  gain: GAINS[0],
  layers: [],
  map: undefined,
  pin: undefined,
  zoom: 1,
  centre: null,
};

export type Change = (changes: Partial<ViewState>) => void;

/** The picture that a map is drawn over. */
export interface MapGround {
  /** An index into the view's sides. */
  side: number;
  /** Absent if only the browser decodes the video. */
  tables: BlockTables | undefined;
  /** In CSS pixels. */
  lens: Lens;
  state: ViewState;
  isPlaying: boolean;
}

/** Something that the view's owner draws over the pictures. Both functions give what Lit renders. */
export interface ViewMap {
  name: string;
  label: string;
  title: string;
  draw(ground: MapGround): unknown;
  legend(): unknown;
}
