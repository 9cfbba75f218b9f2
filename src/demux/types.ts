// What `openMedia` gives, whatever the container and the codec.
//
// All times are whole microseconds on one timeline, which has the edit list applied and starts at 0 with the first
// picture shown. Every failure is an `MvVideoError`, except that an abort or `close()` rejects with an `AbortError`.

import type { MvVideoError } from '../base/errors.js';
import type { VideoCodecName } from '../codecs/codec.js';
import type { VideoChunk, VideoConfig } from '../codecs/samples.js';

export type { VideoChunk, VideoCodecName, VideoConfig };

/** A URL, a file, its bytes, or a live stream of bytes. In Node, a string that is no URL is a path. */
export type MediaInput = string | URL | Blob | ArrayBuffer | ArrayBufferView | ReadableStream<Uint8Array>;

/** What to play of an HLS playlist or a DASH manifest. Asking for what is not there fails with `not-found`. */
export interface RenditionChoice {
  /** An index into `variants`, or a size such as `720p` or `1280x720`. By default the best that we decode. */
  variant?: number | string;
  /** An index into `audioTracks`, a label or a language. By default the playlist's own choice. */
  audioTrack?: number | string;
}

/** What an HLS playlist or a DASH manifest offers, in its own order. Other sources have neither list. */
export interface Renditions {
  readonly variants?: VariantInfo[];
  /** Those that go with the selected variant. */
  readonly audioTracks?: AudioTrackInfo[];
}

/** What a playlist says of one version of its video. What it leaves out is 0 or empty. */
export interface VariantInfo {
  codecs: string;
  width: number;
  height: number;
  /** In bits a second. */
  bandwidth: number;
  selected: boolean;
}

/** What a playlist says of one of its audio tracks. What it leaves out is empty. */
export interface AudioTrackInfo {
  label: string;
  language: string;
  selected: boolean;
}

/** How to open a source. */
export interface OpenOptions extends RenditionChoice {
  /** Pictures a second for a raw stream that states no rate. The default is 25. */
  frameRate?: number;
  /** Passed to `fetch`. */
  credentials?: RequestCredentials;
  /** Cancels opening; later it has the effect of `close()`. */
  signal?: AbortSignal;
  /** Receives what is wrong with the source but does not stop it from playing. */
  warning?: (warning: MvVideoError) => void;
  /** Called when `duration`, `frameCount`, `indexed` or `buffered()` may have changed. */
  progress?: () => void;
  /**
   * Called with true when a server has sent nothing for 3 seconds or a request is being repeated, also while the source
   * is opening. Called with false when data flows again, or the request has been given up.
   */
  stalled?: (isStalled: boolean) => void;
}

/** The kinds of file that can be opened. */
export type ContainerName =
  | 'mp4'
  | 'mov'
  | 'matroska'
  | 'webm'
  | 'mpeg-ts'
  | 'mpeg-ps'
  | 'flv'
  | 'avi'
  | 'hls'
  | 'dash'
  | 'annex-b'
  | 'ivf'
  | 'obu';

/** A span of the timeline. */
export interface TimeRange {
  start: number;
  end: number;
}

/** An open source. */
export interface Media extends Renditions {
  readonly container: ContainerName;
  /** A byte stream or a live playlist. It cannot be sought, and its `duration` is `Infinity` until it ends. */
  readonly live: boolean;
  /** The first video track. */
  readonly video: VideoTrack;
  /** The audio track that goes with it. */
  readonly audio: AudioTrack | null;
  /**
   * Where time 0 lies on the clock of a file, and where the edit starts that holds the first picture.
   * @internal
   */
  readonly start?: { picture: number; edit: number };
  /** What can be played without waiting for the network, in order. */
  buffered(): TimeRange[];
  /** Stops all reading and frees the source. */
  close(): void;
}

/** The place of one shown picture. */
export interface Frame {
  /** In display order, from 0. */
  index: number;
  timestamp: number;
  duration: number;
}

/** Where to read from. */
export interface ReadOptions {
  /**
   * The default is 0. Live video ignores it: the first reading starts with the first picture, and each later one goes
   * on from the newest random-access point.
   */
  from?: number;
  /** Ends the iteration with an `AbortError`. */
  signal?: AbortSignal;
  /**
   * The reading is not the one that plays, so `buffered()` does not follow it.
   * @internal
   */
  isAside?: boolean;
}

/** A video track. */
export interface VideoTrack {
  readonly codec: VideoCodecName;
  /** The configuration at the start. */
  readonly config: VideoConfig;
  /** The size at the start, cropped but neither stretched nor rotated. */
  readonly width: number;
  readonly height: number;
  /** The width of a sample over its height: the container's value, else the stream's at the start. */
  readonly pixelAspectRatio: number;
  /** Degrees to turn the picture clockwise. */
  readonly rotation: 0 | 90 | 180 | 270;
  /** Whether to mirror the picture left to right, after rotating it. */
  readonly flip: boolean;
  /**
   * The size that the container states.
   * @internal
   */
  readonly statedSize?: { width: number; height: number };
  /**
   * Set if neither the stream nor the caller gave a picture rate.
   * @internal
   */
  readonly isRateAssumed?: boolean;
  /** Where the last picture ends. May be an estimate until `indexed`. */
  readonly duration: number;
  /** The number of shown pictures. An estimate until `indexed`; of a live source, the number so far. */
  readonly frameCount: number;
  /** Whether every picture is known. True at once for small files and those with a full index, such as plain MP4. */
  readonly indexed: boolean;
  /**
   * Set if no edit makes the track jump, so that only a new `config` object starts a decoder afresh.
   * @internal
   */
  readonly isUncut?: boolean;
  /** Reads as much of the source as it takes to make `indexed` true. */
  buildIndex(signal?: AbortSignal): Promise<void>;
  /** The picture that is shown at a time, or the one with an index; past either end, the first or the last. */
  findFrame(target: { time: number } | { index: number }, signal?: AbortSignal): Promise<Frame>;
  /** The index of the picture with this timestamp. Estimated only after a jump by time far into an unindexed file. */
  frameIndexAt(timestamp: number): number;
  /**
   * Chunks in decoding order, to the end of the track. They start at the last random-access point from which the
   * picture shown at `from` and all later ones decode correctly, so earlier pictures may come out first.
   * Several iterations may run at once, except on a byte stream.
   */
  chunks(options?: ReadOptions): AsyncGenerator<VideoChunk, void>;
}

/** One packet of sound, in the shape of `EncodedAudioChunkInit`. */
export interface AudioChunk {
  type: 'key' | 'delta';
  timestamp: number;
  duration: number;
  data: Uint8Array;
  /** The part of the timeline that the packet's edit covers. Samples outside it are decoded but not played. */
  audible: TimeRange;
  /** Present on every packet that is coded otherwise than the track's `config` says, as in files that were joined. */
  config?: AudioDecoderConfig;
}

/** An audio track. */
export interface AudioTrack {
  /** For messages, such as `aac` or `ac3`. */
  readonly codec: string;
  /** For WebCodecs' `AudioDecoder`; `null` if the codec is unknown. */
  readonly config: AudioDecoderConfig | null;
  /** Packets in order, from a little before `from` so that the decoder has settled by then. */
  chunks(options?: ReadOptions): AsyncGenerator<AudioChunk, void>;
}
