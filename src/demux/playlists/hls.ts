import { ADTS, desc, EncodedPacketSink, HLS, MP3, MP4, MPEG_TS, prefer, QTFF } from 'mediabunny';
import { noVideoTrack } from '../errors.js';
import { libraryAudio } from '../library/audio.js';
import { createInput } from '../library/input.js';
import { timeShown } from '../library/key-time.js';
import { namedReadError } from '../library/packets.js';
import { codecOf, libraryVideo } from '../library/video.js';
import { microseconds } from '../streams.js';
import type { Bytes, ReaderContext, Streams } from '../streams.js';
import { openVideo } from '../track/container-video.js';
import { playlistSource } from './source.js';

/** RFC 8216, 6.3.3: a live playlist is played this many segments from its end. */
const LIVE_SEGMENTS_BEHIND = 3;
/** Of a playlist's variants, the best up to this height is played; larger ones only if there is no other. */
const PREFERRED_HEIGHT = 1080;

export function open(source: Bytes, context: ReaderContext): Promise<Streams> {
  return openPlaylist(source, context).catch((error: unknown) => Promise.reject(namedReadError(error)));
}

async function openPlaylist(source: Bytes, context: ReaderContext): Promise<Streams> {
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
  const video = await openVideo(await libraryVideo(track, { findEnd, start, timeShown }), context);
  const liveDelay = segmentSeconds === null ? undefined : microseconds((LIVE_SEGMENTS_BEHIND - 1) * segmentSeconds);
  return { container: 'hls', video, audio: await libraryAudio(track, context), liveDelay };
}
