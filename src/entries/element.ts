// The package's main entry. Importing it defines <mv-video>, wherever there is a DOM.

export { MvVideo } from '../../components/mv-video.js';
export type { MvVideoEventMap } from '../../components/mv-video.js';
export type { MvAudioTrack } from '../../components/tracks/renditions.js';
export type { TrackList } from '../../components/tracks/track-list.js';
export type { VariantInfo } from '../demux/types.js';
export type { Block, BlockData, Motion, Part, Transform } from '../blocks/block-data.js';
export type { Candidate, Explanation, PartExplanation, QpExplanation } from '../blocks/explanation.js';
export { MvVideoError } from '../base/errors.js';
export type { MvVideoErrorCode } from '../base/errors.js';
export type { MvVideoProps } from './frameworks.js';
export type { MvMediaError } from '../player/failure.js';
export type { Mark, View } from '../render/view.js';
