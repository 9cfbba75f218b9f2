import { asciiAt, MIB } from '../../base/bytes.js';
import { loadCode } from '../../base/errors.js';
import type { SampleTrack } from '../container.js';
import { noVideoTrack } from '../errors.js';
import { lostToDamage, truncatedFile } from '../../codecs/errors.js';
import type { ByteSource } from '../sources/byte-source.js';
import { ByteStream } from '../sources/byte-stream.js';
import { ByteWindow, FileWindow } from '../sources/byte-window.js';
import { whereFrom } from '../streams.js';
import type { AudioStream, Bytes, ReaderContext, Streams } from '../streams.js';
import { openVideo } from '../track/container-video.js';
import { topLevelBoxes } from './boxes.js';
import type { BoxHeader } from './boxes.js';
import { isPlayable, readMovie, sampleCountOf, segmentAlone } from './movie.js';
import type { Movie, VideoTrack } from './movie.js';
import { PlainFile } from './plain-file.js';

/** A stream is looked at this far before it is read. */
const MAX_HEAD_BYTES = 257 * MIB;
/** A plain file does without that code. */
const FRAGMENTS = 'fragmented MP4';
const MPEG_AUDIO_LAYER_BITS = 0b110;
const LAYER_2 = 0b100;

/** The start of a stream, which stays unread. */
class HeadWindow extends ByteWindow {
  readonly size = undefined;

  constructor(private readonly stream: ByteStream) {
    super();
  }

  async peek(start: number, length: number): Promise<Uint8Array> {
    return (await this.stream.peek(Math.min(start + length, MAX_HEAD_BYTES))).subarray(start);
  }
}

export async function open(source: Bytes, context: ReaderContext): Promise<Streams> {
  const bytes = source instanceof ByteStream ? new HeadWindow(source) : new FileWindow(source);
  const { moov, hasFileType } = await findMovie(bytes, source instanceof ByteStream);
  const movie = moov && (await readMovie(bytes, moov, context));
  if (source instanceof ByteStream && !movie?.isFragmented) return open(await source.gather(), context);
  if (!moov || !movie) throw truncatedFile('its index (the moov box) is missing');
  const track = movie.video;
  if (!track) throw noVideoTrack();
  if (!track.entries.some(isPlayable)) throw track.entries[0];
  const isFragmented =
    movie.isFragmented || !movie.listsSamples || (!movie.isWhole && (await hasFragments(bytes, moov)));
  if (isFragmented && !movie.isFragmented && !movie.isWhole)
    context.warn(lostToDamage('its index (the moov box) cannot be read whole'));
  if (isFragmented && sampleCountOf(track.sampleTable) === 0 && !(await hasMediaAfter(bytes, moov))) {
    throw noVideoTrack(
      'The file is an initialization segment, which describes pictures but holds none; open the playlist',
    );
  }
  const container = !hasFileType || asciiAt(await bytes.read(4, 12), 0, 8) === 'ftypqt  ' ? 'mov' : 'mp4';
  const { video, audio } =
    source instanceof ByteStream
      ? await (await loadCode(import('./fragments.js'), FRAGMENTS)).streamTracks(source, movie, context)
      : await fileTracks(source, { ...movie, isFragmented }, moov, track, context);
  const { edits, rotation, flip } = track;
  return {
    container,
    video: await openVideo(Object.assign(video, { edits, rotation, flip }), context),
    audio: audio && movie.sound ? { ...audio, edits: movie.sound.edits } : audio,
    ...whereFrom(source),
  };
}

/** In a stream, only a `moov` box before the media data is looked for. */
async function findMovie(bytes: ByteWindow, isStream: boolean): Promise<{ moov?: BoxHeader; hasFileType: boolean }> {
  const seen = new Set<string>();
  let position = 0;
  for await (const box of topLevelBoxes(bytes, position)) {
    if (box.type === 'moof') throw segmentAlone();
    if (box.type === 'moov') return { moov: box, hasFileType: seen.has('ftyp') };
    if (box.type === 'mdat' && isStream) break;
    if (!/^[ -~©]{4}$/.test(box.type)) break;
    seen.add(box.type);
    position = box.end;
  }
  if (isStream) return { hasFileType: false };
  if (seen.has('meta')) throw noVideoTrack('The file is a HEIF image, not a video');
  if (position + 8 < (bytes.size ?? 0)) throw lostToDamage('its index (the moov box) cannot be found');
  throw truncatedFile('its index (the moov box) is missing, as when a recording or a download was interrupted');
}

/** For a file whose `moov` box may have lost the part that says so. */
async function hasFragments(bytes: ByteWindow, moov: BoxHeader): Promise<boolean> {
  for await (const { type } of topLevelBoxes(bytes, moov.end)) if (type === 'moof') return true;
  return false;
}

/** Whether anything but further headers follows the `moov` box. */
async function hasMediaAfter(bytes: ByteWindow, moov: BoxHeader): Promise<boolean> {
  let position = moov.end;
  for await (const box of topLevelBoxes(bytes, position)) {
    const isEmptyMedia = box.type === 'mdat' && box.end === box.bodyStart;
    if (!isEmptyMedia && !/^(?:free|skip|sidx|mfra|udta|meta|uuid)$/.test(box.type)) return true;
    position = box.end;
  }
  return position < Infinity && (await bytes.peek(position, 1)).length > 0;
}

async function fileTracks(
  source: ByteSource,
  { isFragmented, sound }: Movie,
  moov: BoxHeader,
  track: VideoTrack,
  context: ReaderContext,
): Promise<{ video: SampleTrack; audio: AudioStream | null }> {
  const file = isFragmented
    ? await (
        await loadCode(import('./fragmented-file.js'), FRAGMENTS)
      ).FragmentedFile.open(source, moov, track, context)
    : new PlainFile(source, track, sound, context);
  if (!sound || !context.isForPlayback) return { video: file, audio: null };
  const audio: AudioStream = { ...sound.entries[0].coding, edits: sound.edits, packets: (from) => file.sound(from) };
  return { video: file, audio: { ...audio, codec: await exactCodecOf(audio) } };
}

/** MP4 has one name for every layer of MPEG audio, but a browser's MP3 decoder need not know those of broadcasts. */
async function exactCodecOf({ codec, packets }: AudioStream): Promise<string> {
  if (codec !== 'mp3') return codec;
  for await (const { data } of packets(-Infinity)) return (data[1] & MPEG_AUDIO_LAYER_BITS) === LAYER_2 ? 'mp2' : codec;
  return codec;
}
