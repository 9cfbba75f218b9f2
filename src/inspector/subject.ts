// All that an inspector knows of what it looks at. `<mv-video>` has one in components/inspector/tag-subject.ts.

import type { Timeline, TimelineUpdate } from '../analysis/timeline.js';
import type { BlockTables } from '../blocks/block-tables.js';
import type { Explanation } from '../blocks/explanation.js';
import type { SyntaxNode } from '../codecs/syntax-node.js';
import type { Capabilities } from '../demux/capabilities.js';
import type { PictureFormat } from '../picture/picture-format.js';
import type { Renderer } from '../render/renderer.js';
import type { View } from '../render/view.js';
import type { ControlsRequest, ControlsState } from './controls.js';

/** Something that shows a video and knows how its pictures were coded. */
export interface Subject {
  readonly video: SubjectVideo;
  readonly screen: SubjectScreen;
  readonly controls: SubjectControls;
  /** The same object until another source is loaded, or the same one is tried again. */
  readonly source: SubjectSource;
  /** The same object for as long as the picture is on the screen. */
  readonly picture: ShownPicture | undefined;
  /** How many decoded pictures wait to be shown. */
  readonly queueLength: number;
  /** Calls `changed` whenever any of this may have changed. Returns what stops that. */
  watch(changed: () => void): () => void;
}

/** What `<video>` has, and the calls that `<mv-video>` adds for single pictures. They may reject with a reason to show. */
export interface SubjectVideo extends Readonly<
  Pick<HTMLVideoElement, 'paused' | 'seeking' | 'videoWidth' | 'videoHeight' | 'pause'>
> {
  readonly frameIndex: number;
  readonly frameCount: number;
  /** Whether it has an inspector of its own open, apart from those that reach it through a port. */
  readonly inspect: boolean;
  get view(): View;
  set view(changes: Partial<View>);
  getVideoPlaybackQuality(): { droppedVideoFrames: number };
  seekToFrame(index: number): Promise<void>;
  getBlocks(): Promise<{ tables: BlockTables }>;
  explain(x: number, y: number): Promise<Explanation | undefined>;
  whenPainted(): Promise<void>;
}

/** Where the picture lies in the window, and what it looks like. */
export interface SubjectScreen extends Readonly<
  Pick<Renderer, 'orientation' | 'lumaAt' | 'samplesAt' | 'zoomedBy' | 'pannedBy' | 'revealing' | 'snapshot'>
> {
  readonly element: Pick<Element, 'getBoundingClientRect'>;
}

export interface SubjectControls {
  state(): ControlsState;
  carryOut(request: ControlsRequest): void;
  /** Shows a message until the user dismisses it. */
  notify(message: string): void;
}

export interface SubjectSource {
  /** The name of its file, if it has one. */
  readonly name: string | undefined;
  /** Whether it has shown a picture. */
  readonly loaded: boolean;
  /** Why it broke off, which the controls already say. */
  readonly failure: string | undefined;
  /** `undefined` until they are known. */
  readonly facts: SourceFacts | undefined;
  /** Has the pictures come with their block data from now on. */
  requestBlocks(): void;
  /** Starts to read all of it in the background. Called only once it has loaded, and if it has a timeline. */
  analyse(onUpdate: (update: TimelineUpdate) => void): Promise<SourceAnalysis>;
}

export interface SourceFacts extends Pick<Capabilities, 'canSeek' | 'canReadAgain' | 'hasTimeline'> {
  /** Such as `HEVC`. */
  codecTitle: string;
  hasBlocks: boolean;
}

export interface SourceAnalysis {
  /** All that is known so far. */
  readonly timeline: Timeline;
  /** While the video plays, the analysis slows down to leave it the processor and the network. */
  setPlaying(isPlaying: boolean): void;
  syntaxOf(frameIndex: number): Promise<SyntaxNode[]>;
  close(): void;
}

export interface ShownPicture {
  /** `undefined` where only the browser knows it. */
  readonly format: PictureFormat | undefined;
  /** Whether it holds two fields. */
  readonly interlaced: boolean;
  /** In milliseconds, where that was measured and says something about playing. */
  readonly decodeTime: number | undefined;
  /** Block data may come later than the picture, or never. */
  readonly blocks: BlockTables | undefined;
  /** Resolves once `blocks` is there, or is known not to come. */
  whenBlocksKnown(): Promise<unknown>;
}
