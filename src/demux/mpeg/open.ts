// Opens a transport stream or a program stream, from a file or as it arrives.

import { KIB, MIB } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import type { AudioCoding, AudioSample, Sample } from '../container.js';
import { truncatedFile } from '../../codecs/errors.js';
import type { ByteSource } from '../sources/byte-source.js';
import { ByteStream } from '../sources/byte-stream.js';
import type { PieceReader } from '../sources/byte-stream.js';
import { UNEDITED, whereFrom } from '../streams.js';
import type { AudioStream, Bytes, ReaderContext, Streams } from '../streams.js';
import { openVideo } from '../track/container-video.js';
import { tracksOfStream } from '../track/stream-tracks.js';
import type { StreamTracks } from '../track/stream-tracks.js';
import { Demultiplexer } from './demultiplexer.js';
import type { PacketReader, Programs } from './packets.js';
import { Recording } from './recording.js';
import type { Reading } from './recording.js';

/** Video must begin within this much of a file, and of a live stream also within this much sound. */
const MAX_BYTES_BEFORE_VIDEO = 64 * MIB;
const MAX_LIVE_SOUND_BEFORE_VIDEO = 30_000_000;
/** The sound of a file must begin within this much of its video. */
const MAX_TIME_BEFORE_SOUND = 10_000_000;
const MAX_BYTES_BEFORE_SOUND = 4 * MIB;
/** Reading starts with small pieces, since it often stops soon. */
const FIRST_PIECE = 32 * KIB;
const MAX_PIECE = 256 * KIB;

export interface MpegFormat {
  packetsAt(position: number, programs?: Programs): PacketReader;
  /** Whether a byte stream that stops inside a packet is a capture, and not truncated. */
  mayStopAnywhere: boolean;
}

export async function openMpeg(
  source: Bytes,
  context: ReaderContext,
  format: MpegFormat,
): Promise<Omit<Streams, 'container'>> {
  const { video, audio } = await (source instanceof ByteStream
    ? tracksOfLive(source, context, format)
    : tracksOfFile(source, context, format));
  return { video: await openVideo(video, context), audio, ...whereFrom(source) };
}

async function tracksOfLive(source: ByteStream, context: ReaderContext, format: MpegFormat): Promise<StreamTracks> {
  let soundTime = 0;
  const packets = format.packetsAt(0);
  const demultiplexer = new Demultiplexer(packets, context, {
    hasLowDelay: true,
    hasSearchedEnough: (bytes) => bytes > MAX_BYTES_BEFORE_VIDEO || soundTime > MAX_LIVE_SOUND_BEFORE_VIDEO,
  });
  let hasVideo = false;
  let firstSound: AudioCoding | undefined;
  async function* samples(): AsyncGenerator<Sample, void> {
    for await (const sample of demultiplexer.samples(source)) {
      if (sample.kind === 'video') hasVideo = true;
      else soundTime += sample.duration;
      if (sample.kind === 'video' || keepsCodec(sample, (firstSound ??= sample.coding), context)) yield sample;
    }
    if (!hasVideo) throw demultiplexer.failure();
    if (packets.isCut && !format.mayStopAnywhere) context.warn(cutShort());
  }
  return tracksOfStream(samples(), () => demultiplexer.expectsSound);
}

async function tracksOfFile(source: ByteSource, context: ReaderContext, format: MpegFormat): Promise<StreamTracks> {
  let expectsSound = (): boolean => false;
  const read: Reading = async function* (from, probe) {
    const position = from?.position ?? 0;
    const packets = format.packetsAt(position, from?.choice.programs);
    const demultiplexer = new Demultiplexer(
      packets,
      probe ? { ...context, warn: () => {} } : context,
      { hasSearchedEnough: (bytes) => !from && bytes > MAX_BYTES_BEFORE_VIDEO },
      from,
    );
    expectsSound = () => demultiplexer.expectsSound;
    let hasVideo = false;
    try {
      for await (const sample of demultiplexer.samples(piecesBetween(source, position, probe?.end ?? Infinity))) {
        hasVideo ||= sample.kind === 'video';
        yield sample;
      }
    } catch (error) {
      // Whoever reads on to a fault of the file is told.
      const isFault = error instanceof MvVideoError && ['unsupported-codec', 'limit-exceeded'].includes(error.code);
      if (!probe || !isFault) throw error;
    }
    if (probe) return;
    if (!hasVideo && !from) throw demultiplexer.failure();
    if (packets.isCut) context.warn(cutShort());
  };
  const coding = context.isForPlayback ? await findSound(read(undefined), () => expectsSound()) : undefined;
  const recording = new Recording(source, read);
  if (!coding) return { video: recording, audio: null };
  const packets: AudioStream['packets'] = async function* (from) {
    for await (const sample of recording.sound(from)) if (keepsCodec(sample, coding, context)) yield sample;
  };
  return { video: recording, audio: { ...coding, edits: UNEDITED, packets } };
}

function cutShort(): MvVideoError {
  return truncatedFile('it ends inside a packet');
}

async function findSound(samples: ReturnType<Reading>, isExpected: () => boolean): Promise<AudioCoding | undefined> {
  let [time, bytes] = [0, 0];
  try {
    for await (const sample of samples) {
      if (sample.kind === 'audio') return sample.coding;
      time += sample.duration;
      bytes += sample.byteLength;
      // Sound that no map lists has shown itself after a second.
      const patience = isExpected() ? 1 : 0.1;
      if (time > patience * MAX_TIME_BEFORE_SOUND || bytes > patience * MAX_BYTES_BEFORE_SOUND) break;
    }
  } catch (error) {
    // The pictures before a fault can be played.
    if (bytes === 0) throw error;
  }
  return undefined;
}

function piecesBetween(source: ByteSource, start: number, end: number): PieceReader {
  let position = start;
  let size = FIRST_PIECE;
  return {
    next: async () => {
      if (position >= Math.min(end, source.size)) return undefined;
      const piece = await source.read(position, position + size);
      position += size;
      size = Math.min(2 * size, MAX_PIECE);
      return piece;
    },
    close: () => {},
  };
}

/** A track has one decoder, so sound that changes its codec is left out from there. */
function keepsCodec({ coding }: AudioSample, first: AudioCoding, context: ReaderContext): boolean {
  if (coding.codec === first.codec) return true;
  const message = `The sound changes from ${first.codec} to ${coding.codec}, so that part is silent. Convert the sound.`;
  context.warn(new MvVideoError('unsupported-codec', message));
  return false;
}
