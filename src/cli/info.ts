import { Survey } from '../analysis/check/survey.js';
import { summarize } from '../analysis/summary.js';
import { mainPictureOf } from '../codecs/header-stream.js';
import type { ChunkHeaders, HeaderStream, SequenceHeaders } from '../codecs/header-stream.js';
import { codecOfString } from '../codecs/registry.js';
import { capabilitiesOf } from '../demux/capabilities.js';
import { openMedia } from '../demux/open-media.js';
import type { Media, VideoConfig } from '../demux/types.js';
import { MvVideoError } from '../base/errors.js';
import { withColorSpaceDefaults } from '../picture/picture-format.js';
import type { Call } from './arguments.js';
import { infoText } from './info-text.js';
import type { HeaderColumns, Info, PictureRow } from './info-text.js';
import { inputOf } from './input.js';
import { standardOutput } from './output.js';
import { Warnings } from './report.js';

/** A live playlist has no end to wait for. */
const LIVE_PLAYLIST_PICTURES = 100;

export async function info(call: Call): Promise<void> {
  const warnings = new Warnings();
  const media = await openMedia(await inputOf(call.file), {
    ...call.opening,
    warning: warnings.add,
    stalled: warnings.stalled,
  });
  let headers: HeaderStream | undefined;
  let stream: SequenceHeaders | undefined;
  const pictures: PictureRow[] = [];
  const survey = new Survey();
  let [end, decodeIndex] = [0, -1];
  let failure: unknown;
  try {
    for await (const chunk of media.video.chunks()) {
      const { timestamp, duration, type, data, config } = chunk;
      decodeIndex++;
      await survey.add(chunk);
      if (config) headers = await openHeaders(config, warnings);
      const found = headers?.read(data);
      if (found?.damage) warnings.add(found.damage);
      const sound = found?.damage ? undefined : found;
      stream ??= sound && mainPictureOf(sound)?.sequence();
      if (timestamp < 0) continue;
      pictures.push({
        index: 0,
        decodeIndex,
        timestamp,
        key: type === 'key',
        bytes: data.length,
        ...(sound && columnsOf(sound)),
      });
      end = Math.max(end, timestamp + duration);
      if (!capabilitiesOf(media).willEnd && pictures.length >= LIVE_PLAYLIST_PICTURES) break;
    }
  } catch (error) {
    failure = error;
  } finally {
    media.close();
  }
  if (pictures.length > 0) {
    const found = { ...describe(media, stream, pictures, end), summary: summarize(survey, pictures) };
    await standardOutput().write(call.json ? `${JSON.stringify(found)}\n` : infoText(found));
  }
  if (failure ?? warnings.firstDamage) throw failure ?? warnings.firstDamage;
}

async function openHeaders(config: VideoConfig, warnings: Warnings): Promise<HeaderStream | undefined> {
  const open = await codecOfString(config.codec)?.headers?.();
  try {
    return open?.(config);
  } catch (error) {
    if (!(error instanceof MvVideoError && error.code === 'damaged-stream')) throw error;
    warnings.add(error);
    return undefined;
  }
}

/** A row stands for a chunk, so it counts the slices of all its pictures, like their bytes. */
function columnsOf(chunk: ChunkHeaders): HeaderColumns | undefined {
  const picture = mainPictureOf(chunk);
  if (!picture) return undefined;
  const { order, type, labels, qp } = picture;
  const slices = picture.slices && chunk.pictures.reduce((sum, other) => sum + (other.slices ?? 0), 0);
  const { width, height } = picture.sequence().format.visibleRect;
  const hiddenFrames =
    picture.bytes === undefined ? undefined : chunk.pictures.filter(({ isHidden }) => isHidden).length;
  return { poc: order?.poc, type, ...labels, qp, slices, hiddenFrames, width, height };
}

function describe(
  media: Media,
  stream: SequenceHeaders | undefined,
  rows: PictureRow[],
  duration: number,
): Omit<Info, 'summary'> {
  const { codec, config, width, height, pixelAspectRatio, rotation, flip } = media.video;
  const { format, ...profile } = stream ?? {};
  const pictures = rows
    .toSorted((a, b) => a.timestamp - b.timestamp)
    .map((row, index) => ({ ...row, index, sliceQp: row.qp }));
  const perSecond = (amount: number): number => (1e6 * amount) / duration;
  return {
    container: media.container,
    duration,
    video: {
      codec,
      codecString: config.codec,
      ...profile,
      width,
      height,
      ...(format && withColorSpaceDefaults(format, config.colorSpace)),
      pixelAspectRatio,
      rotation,
      flip,
      frameCount: pictures.length,
      frameRate: Number(perSecond(pictures.length).toFixed(3)),
      bitRate: Math.round(perSecond(8 * pictures.reduce((sum, { bytes }) => sum + bytes, 0))),
    },
    audio: media.audio && {
      codec: media.audio.codec,
      sampleRate: media.audio.config?.sampleRate,
      channels: media.audio.config?.numberOfChannels,
    },
    variants: media.variants,
    audioTracks: media.audioTracks,
    pictures,
  };
}
