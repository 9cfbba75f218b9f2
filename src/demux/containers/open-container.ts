import {
  desc,
  EncodedPacketSink,
  HLS,
  ADTS,
  Input,
  Logging,
  LogLevel,
  MATROSKA,
  MP3,
  MP4,
  MPEG_TS,
  prefer,
  QTFF,
  UnsupportedInputFormatError,
  WEBM,
} from 'mediabunny';
import type { InputAudioTrack, InputFormat, InputVideoTrack, Source } from 'mediabunny';
import { MvVideoError } from '../../errors.js';
import { encryptedVideo, named, noVideoTrack, truncatedFile, unknownFormat } from '../errors.js';
import type { Format } from '../sniff.js';
import type { ByteSource } from '../sources/byte-source.js';
import { ByteStream, headOf } from '../sources/byte-stream.js';
import { microseconds, UNEDITED } from '../streams.js';
import type { AudioStream, ReaderContext, Streams } from '../streams.js';
import { openContainerVideo } from './container-video.js';
import type { TrackLayout } from './container-video.js';
import { timeShown } from './key-time.js';
import { librarySource } from './library-source.js';
import { statedMatroskaSize } from './matroska.js';
import { mp4Layout } from './mp4-layout.js';
import { peeking, readMovie, startsFragmented, trackOf } from './mp4-movie.js';
import type { Movie } from './mp4-movie.js';
import { namedReadError, packetsFrom, seconds, timingOf } from './packets.js';
import { playlistSource } from './playlist-source.js';
import { endsBetweenPackets, repairTransportStream } from './ts-repair.js';
import { bytesOf, codecOf } from './video-coding.js';

// It prints stack traces for damage that we report by name, and warns of things that we handle, such as later edits.
Logging.level = LogLevel.Silent;

/** RFC 8216, 6.3.3: a live playlist is played this many segments from its end. */
const LIVE_SEGMENTS_BEHIND = 3;
/** Of a playlist's variants, the best up to this height is played; larger ones only if there is no other. */
const PREFERRED_HEIGHT = 1080;
/** Enough to hold the EBML header and the size of the Segment. */
const MATROSKA_HEAD_BYTES = 256;
const MIN_MATROSKA_BYTES = 64;
const MPEG_AUDIO_LAYER_BITS = 0b110;
const LAYER_2 = 0b100;

type Bytes = ByteSource | ByteStream;

export interface OpenedStreams {
  streams: Streams;
  /** The file that holds them, if it is one file of known size. */
  bytes?: ByteSource;
}

export function openContainer(format: Format, source: Bytes, context: ReaderContext): Promise<OpenedStreams> {
  if (format.name === 'mpeg-ts') return openTransportStream(source, format.stride, context);
  if (format.name === 'hls')
    return openPlaylist(source, context).catch((error: unknown) => Promise.reject(namedReadError(error)));
  return format.name === 'mp4' ? openMp4(source, context) : openMatroska(source, context);
}

async function openMp4(opened: Bytes, context: ReaderContext): Promise<OpenedStreams> {
  const mustGather = opened instanceof ByteStream && !(await startsFragmented(peeking(opened)));
  const source = mustGather ? await opened.gather() : opened;
  const bytes = stored(source);
  const read = source instanceof ByteStream ? peeking(source) : source.read.bind(source);
  const movie = await readMovie(read, bytes?.size);
  const track = await firstVideoTrack(createInput(librarySource(source), [MP4, QTFF], context));
  const tracks = await openTracks(track, await mp4Layout(movie, track, bytes), context, movie);
  return { streams: { container: movie.isQuickTime ? 'mov' : 'mp4', ...tracks, liveDelay: delayOf(source) }, bytes };
}

async function openMatroska(source: Bytes, context: ReaderContext): Promise<OpenedStreams> {
  const bytes = stored(source);
  const statedSize = statedMatroskaSize(await headOf(source, MATROSKA_HEAD_BYTES));
  // The size of a stream is known only once it has ended.
  const isCut = (): boolean => (statedSize ?? MIN_MATROSKA_BYTES) > (source.size ?? Infinity);
  const checkEnd = async (): Promise<void> => {
    if (isCut()) throw truncatedFile(`it has ${source.size}${statedSize ? ` of its ${statedSize}` : ''} bytes`);
  };
  const input = createInput(librarySource(source), [MATROSKA, WEBM], context);
  try {
    const track = await firstVideoTrack(input);
    const findEnd = async (): Promise<number | undefined> => {
      const end = isCut() ? null : await track.getDurationFromMetadata();
      return end ? microseconds(end) : undefined;
    };
    const tracks = await openTracks(track, { edits: UNEDITED, findEnd, checkEnd }, context);
    const container = (await input.getFormat()) === WEBM ? 'webm' : 'matroska';
    return { streams: { container, ...tracks, liveDelay: delayOf(source) }, bytes };
  } catch (error) {
    await checkEnd();
    throw error;
  }
}

async function openTransportStream(source: Bytes, stride: number, context: ReaderContext): Promise<OpenedStreams> {
  const bytes = stored(source);
  const { repaired, otherSound } = await repairTransportStream(source, stride, context.isForPlayback);
  const track = await firstVideoTrack(createInput(librarySource(repaired), [MPEG_TS], context));
  const findEnd = async (): Promise<number | undefined> =>
    bytes?.remote?.servesRanges === false ? undefined : microseconds(await track.computeDuration());
  const tracks = await openTracks(track, { edits: UNEDITED, findEnd }, context);
  if (otherSound) tracks.audio ??= { codec: otherSound, config: null, edits: UNEDITED, async *packets() {} };
  const isCutCleanly = !bytes || (!bytes.remote && (await endsBetweenPackets(bytes, stride)));
  return { streams: { container: 'mpeg-ts', ...tracks, liveDelay: delayOf(source), isCutCleanly }, bytes };
}

async function openPlaylist(source: Bytes, context: ReaderContext): Promise<OpenedStreams> {
  const input = createInput(await playlistSource(source, context), [HLS, MP4, QTFF, MPEG_TS, ADTS, MP3], context);
  const [track] = await input.getVideoTracks({
    sortBy: async (variant) => [
      prefer(!(await variant.hasOnlyKeyPackets())),
      prefer((await codecOf(variant)) === 'hevc'),
      prefer((await codecOf(variant)) === 'avc'),
      Math.max(PREFERRED_HEIGHT, Math.min(await variant.getDisplayWidth(), await variant.getDisplayHeight())),
      desc(await variant.getBitrate()),
    ],
  });
  if (!track) throw noVideoTrack('The playlist has no video');
  const options = { skipLiveWait: true };
  const end = await track.getDurationFromMetadata(options);
  const segmentSeconds = await track.getLiveRefreshInterval();
  const start =
    segmentSeconds === null || end === null
      ? null
      : await new EncodedPacketSink(track).getKeyPacket(end - LIVE_SEGMENTS_BEHIND * segmentSeconds, options);
  const findEnd = async (): Promise<number | undefined> => (end === null ? undefined : microseconds(end));
  const tracks = await openTracks(track, { edits: UNEDITED, findEnd, start, timeShown }, context);
  const liveDelay = segmentSeconds === null ? undefined : microseconds((LIVE_SEGMENTS_BEHIND - 1) * segmentSeconds);
  return { streams: { container: 'hls', ...tracks, liveDelay } };
}

function stored(source: Bytes): ByteSource | undefined {
  return source instanceof ByteStream ? undefined : source;
}

function delayOf(source: Bytes): number | undefined {
  return source instanceof ByteStream ? 0 : undefined;
}

function createInput(source: Source, formats: InputFormat[], { closed }: ReaderContext): Input {
  const isobmff = { resolveKeyId: (): Promise<never> => Promise.reject(encryptedVideo()) };
  const input = new Input({ source, formats, formatOptions: { isobmff, hls: { offsetTimestampsByDateTime: false } } });
  if (closed.aborted) input.dispose();
  else closed.addEventListener('abort', () => input.dispose());
  return input;
}

/** A thumbnail in some other codec may come before the video. */
async function firstVideoTrack(input: Input): Promise<InputVideoTrack> {
  const tracks = await input.getVideoTracks().catch((error: unknown) => {
    throw error instanceof UnsupportedInputFormatError
      ? unknownFormat('The file is not a video in a known format')
      : error;
  });
  if (tracks.length === 0) throw noVideoTrack();
  for (const track of tracks) if (await codecOf(track)) return track;
  return tracks[0];
}

async function openTracks(
  track: InputVideoTrack,
  layout: TrackLayout,
  context: ReaderContext,
  movie?: Movie,
): Promise<Pick<Streams, 'video' | 'audio'>> {
  const video = await openContainerVideo(track, layout, context);
  if (!context.isForPlayback) return { video, audio: null };
  try {
    return { video, audio: await openAudio(track, movie) };
  } catch (error) {
    const failure = named(error);
    if (!(failure instanceof MvVideoError)) throw failure;
    context.warn(new MvVideoError(failure.code, `The video plays without sound. ${failure.message}`, { cause: error }));
    return { video, audio: null };
  }
}

async function openAudio(video: InputVideoTrack, movie: Movie | undefined): Promise<AudioStream | null> {
  const [track] = await video.getPairableAudioTracks({
    sortBy: async (candidate) => [
      prefer((await candidate.getCodec()) !== null),
      prefer((await candidate.getDisposition()).default),
    ],
  });
  if (!track) return null;
  const sink = new EncodedPacketSink(track);
  const config = await track.getDecoderConfig();
  const firstTime = microseconds(await track.getFirstTimestamp());
  const findFirst = async (from: number): ReturnType<EncodedPacketSink['getFirstPacket']> =>
    (from > firstTime ? await sink.getPacket(seconds(from), { skipLiveWait: true }) : null) ?? sink.getFirstPacket();
  return {
    codec: await audioCodecOf(track, sink),
    config: config?.description ? { ...config, description: bytesOf(config.description) } : config,
    edits: (movie && trackOf(movie, track)?.edits) ?? UNEDITED,
    async *packets(from) {
      for await (const packet of packetsFrom(sink, () => findFirst(from))) yield timingOf(packet);
    },
  };
}

/** mediabunny calls every layer of MPEG audio MP3, but a browser's MP3 decoder need not know those of broadcasts. */
async function audioCodecOf(track: InputAudioTrack, sink: EncodedPacketSink): Promise<string> {
  const codec = (await track.getCodec()) ?? String(await track.getInternalCodecId());
  const header = codec === 'mp3' ? (await sink.getFirstPacket())?.data : undefined;
  return header && (header[1] & MPEG_AUDIO_LAYER_BITS) === LAYER_2 ? 'mp2' : codec;
}
