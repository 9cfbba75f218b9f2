import { EncodedPacketSink, prefer } from 'mediabunny';
import type { InputAudioTrack, InputVideoTrack } from 'mediabunny';
import { MvVideoError } from '../../errors.js';
import { named } from '../errors.js';
import { microseconds, UNEDITED } from '../streams.js';
import type { AudioStream, Edit, ReaderContext } from '../streams.js';
import { bytesOf, packetsFrom, seconds, timingOf } from './packets.js';

const MPEG_AUDIO_LAYER_BITS = 0b110;
const LAYER_2 = 0b100;

type EditsOf = (track: InputAudioTrack) => Edit[] | undefined;

/** The sound that goes with a video track. If it cannot be read, the video plays without it. */
export async function libraryAudio(
  video: InputVideoTrack,
  context: ReaderContext,
  editsOf?: EditsOf,
): Promise<AudioStream | null> {
  if (!context.isForPlayback) return null;
  try {
    return await openAudio(video, editsOf);
  } catch (error) {
    const failure = named(error);
    if (!(failure instanceof MvVideoError)) throw failure;
    context.warn(new MvVideoError(failure.code, `The video plays without sound. ${failure.message}`, { cause: error }));
    return null;
  }
}

async function openAudio(video: InputVideoTrack, editsOf: EditsOf | undefined): Promise<AudioStream | null> {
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
    edits: editsOf?.(track) ?? UNEDITED,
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
