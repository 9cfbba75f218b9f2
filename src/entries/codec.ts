// `mv-video/codec`: the decoder, the encoder, the demuxer and block data, for pages, workers and Node.

export { blockArrays } from '../blocks/block-arrays.js';
export type { BlockArrays } from '../blocks/block-arrays.js';
export { BlockData } from '../blocks/block-data.js';
export type { Block, BlockDataJson, Motion, Part, RestorationUnit, Transform } from '../blocks/block-data.js';
export type {
  BlockTables,
  BlockUnits,
  InterMode,
  IntraMode,
  PictureLayout,
  ReferencedPicture,
  Residual,
} from '../blocks/block-tables.js';
export type * from '../blocks/explanation.js';
export {
  BlockField,
  BlockMode,
  PartField,
  PredictionField,
  RestorationField,
  TransformField,
} from '../blocks/layout.js';
export type { Prediction } from '../blocks/predictions.js';
export { openMedia } from '../demux/open-media.js';
export type {
  AudioChunk,
  AudioTrack,
  AudioTrackInfo,
  ContainerName,
  Frame,
  Media,
  MediaInput,
  OpenOptions,
  ReadOptions,
  RenditionChoice,
  Renditions,
  TimeRange,
  VariantInfo,
  VideoChunk,
  VideoCodecName,
  VideoConfig,
  VideoTrack,
} from '../demux/types.js';
export { MvVideoError } from '../base/errors.js';
export type { MvVideoErrorCode } from '../base/errors.js';
export type { Chunk, DecodeOptions, MvVideoDecoderConfig, MvVideoDecoderInit } from '../engine/decoder-types.js';
export { MvVideoDecoder } from '../decoder/decoder.js';
export type { EncodedChunk } from '../encoder/encoded-chunk.js';
export type * from '../encoder/encoder-types.js';
export { MvVideoEncoder } from '../encoder/encoder.js';
export type { CodingOptions, FieldOrder } from '../encoder/settings.js';
export type { ChromaFormat, ColorSpace, PictureFormat, Plane, Rect } from '../picture/picture-format.js';
export { Picture } from '../picture/picture.js';
export type { PictureInfo, PictureTrace } from '../picture/picture.js';
export { readBlocks } from '../decoder/read-blocks.js';
export type { ReadBlocksOptions } from '../decoder/read-blocks.js';
export { readPictures } from '../decoder/read-pictures.js';
export type { ReadPicturesOptions } from '../decoder/read-pictures.js';
export { readStatistics } from '../analysis/read-statistics.js';
export type { CodingMode, PictureStatistics, Share, SizeShare } from '../blocks/statistics.js';
export { readSyntax } from '../analysis/read-syntax.js';
export type { PictureSyntax, ReadSyntaxOptions } from '../analysis/read-syntax.js';
export type { SyntaxNode } from '../codecs/syntax-node.js';
export { checkStream } from '../analysis/check/check-stream.js';
export type { CheckOptions, CheckReport } from '../analysis/check/check-stream.js';
export type { Finding, Rule } from '../analysis/check/findings.js';
export type { StreamLimits } from '../analysis/check/rules.js';
export { diffAgainstSource, diffVideos } from '../quality/diff.js';
export type {
  AreaCoding,
  AreaQuality,
  ByPlane,
  Diff,
  DiffFacts,
  DiffOptions,
  FirstDifference,
  InputPicture,
  InputSummary,
  Quality,
  SourceDiff,
  WorstPlace,
} from '../quality/types.js';
