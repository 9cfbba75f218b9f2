// All that passes between an inspector and the subject that it looks at. Every message survives JSON.

import type { SyntaxNode } from '../codecs/syntax-node.js';
import type { TimelineUpdate } from '../analysis/timeline.js';
import type { Block } from '../blocks/block-data.js';
import type { PictureLayout } from '../blocks/block-tables.js';
import type { Explanation } from '../blocks/explanation.js';
import type { Section } from '../blocks/sections.js';
import type { PictureStatistics } from '../blocks/statistics.js';
import type { View } from '../render/view.js';
import type { ControlsRequest, ControlsState } from './controls.js';

export type Ask = (request: InspectorRequest) => void;

export interface InspectorPort {
  send(request: InspectorRequest): void;
  /** A listener starts a session, which reports all it knows. The session ends when the last has stopped. */
  listen(listener: (report: InspectorReport) => void): () => void;
}

/** A place in the picture's box, from 0 to 1 across and down. */
export interface BoxPoint {
  across: number;
  down: number;
}

/** What costs time, and so is reported only while it is watched. */
export type Topic = 'statistics' | 'syntax' | 'mirror';

export type ExportFormat = 'png' | 'json' | 'csv';

export type InspectorRequest =
  | { type: 'control'; request: ControlsRequest }
  | { type: 'view'; changes: Partial<View> }
  | { type: 'go-to'; frameIndex: number }
  | { type: 'watch'; topics: Topic[] }
  | { type: 'export'; format: ExportFormat }
  | PointerRequest;

export type PointerRequest =
  /** Without a point, around the cursor or the pinned block. */
  | { type: 'zoom'; factor: number; at?: BoxPoint }
  | { type: 'pan'; by: BoxPoint }
  | { type: 'hover'; at: BoxPoint | null }
  | { type: 'hover-luma'; at: { x: number; y: number } | null }
  /** Moves the cursor to the next part in a direction on the screen. */
  | { type: 'move'; right: number; down: number }
  /** Without a point, pins the block under the cursor. */
  | { type: 'pin'; at?: BoxPoint }
  | { type: 'pin-luma'; x: number; y: number }
  | { type: 'unpin' }
  /** Chooses the section whose neighbours are marked on the picture. */
  | { type: 'mark'; aspect: string }
  /** Goes to the block that the pinned part refers to, or back from there. */
  | { type: 'jump'; list: 0 | 1 }
  | { type: 'jump-back' };

export interface PlayerState {
  /** The duration of a source that has none is 0. */
  controls: ControlsState;
  view: View;
  frameCount: number;
  /** Width over height. */
  aspectRatio: number;
  /** Of the shown picture, where there is block data. */
  picture: { poc: number; type: 'I' | 'P' | 'B' } | null;
  /** Such as `HEVC 1920×1080 4:2:0 8-bit`. */
  format: string;
  /** Whether pictures may hold two fields. */
  interlaced: boolean;
  figures: {
    /** The mean over the latest pictures, in milliseconds. */
    decodeTime: number | null;
    queued: number;
    dropped: number;
  };
}

/** What is at a luma position of the shown picture. */
export interface Probe {
  x: number;
  y: number;
  block: Block | null;
  layout: PictureLayout | null;
  /** With super-resolution: how much wider the picture is than its blocks, and where `x` lies among them. */
  stretch?: { factor: number; codedX: number };
  samples: number[] | null;
}

export interface Pin extends Probe {
  poc: number | null;
  /** `null` until the picture has been traced, which takes a pause. */
  explanation: Explanation | null;
  /** The explanation as its codec shows it. */
  sections: Section[] | null;
  problem: string | null;
  /** The aspect of the section that is marked on the picture. */
  marked: string | null;
  /** The picture that a jump came from. */
  cameFrom: number | null;
}

/** The latest of each replaces the one before. */
export interface Findings {
  state: PlayerState;
  hover: Probe | null;
  pin: Pin | null;
  statistics: PictureStatistics | null;
  syntax: SyntaxNode[] | null;
  /** The picture's box as it is seen, as a data URL. */
  mirror: string | null;
}

export type InspectorReport =
  | { type: 'findings'; findings: Partial<Findings> }
  /** With `fresh`, it is the start of another source's timeline. */
  | { type: 'timeline'; update: TimelineUpdate; fresh: boolean }
  | { type: 'file'; name: string; dataUrl: string };
