// The messages between a `StreamAnalysis` and its worker.

import type { OpenOptions } from '../demux/types.js';
import type { SyntaxNode } from '../codecs/syntax-node.js';
import type { TimelineUpdate } from './timeline.js';

export type AnalysisOptions = Pick<OpenOptions, 'frameRate' | 'credentials'>;

export type AnalysisCommand =
  | { type: 'open'; source: string | Blob; options: AnalysisOptions }
  | { type: 'playing'; playing: boolean }
  | { type: 'syntax'; request: number; frameIndex: number };

export type AnalysisReport =
  { type: 'timeline'; update: TimelineUpdate } | { type: 'syntax'; request: number; nodes: SyntaxNode[] };
