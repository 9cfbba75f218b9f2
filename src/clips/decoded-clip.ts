// A clip from anything that we decode.

import { capabilitiesOf } from '../demux/capabilities.js';
import type { PictureInfo } from '../picture/picture.js';
import { decodeTrack } from '../decoder/read-pictures.js';
import { findFrameRate } from '../demux/frame-rate.js';
import { openForDecoding } from '../demux/open-media.js';
import type { OpenedMedia } from '../demux/open-media.js';
import type { MediaInput, OpenOptions } from '../demux/types.js';
import { isDamage, MvVideoError } from '../base/errors.js';
import type { Clip, ClipFrame } from './clip.js';

export interface DecodingOptions extends Pick<
  OpenOptions,
  'frameRate' | 'variant' | 'audioTrack' | 'warning' | 'stalled'
> {
  /** 1 by default, since encoding takes far longer. */
  threads?: number;
}

type Decoded = ClipFrame & Pick<PictureInfo, 'field' | 'firstField'>;

/** What reading and decoding have warned of. */
interface Damage {
  first?: MvVideoError;
}

export async function openDecoded(input: MediaInput, options: DecodingOptions): Promise<Clip> {
  const damage: Damage = {};
  const warning = (cause: MvVideoError): void => {
    if (isDamage(cause)) damage.first ??= cause;
    else options.warning?.(cause);
  };
  const media = await openForDecoding(input, { ...options, warning });
  const pictures = intactPictures(media, options, damage);
  const close = (): void => {
    pictures.return().catch(() => {});
    media.close();
  };
  try {
    const { value: first } = await pictures.next();
    if (!first) throw new MvVideoError('no-video-track', 'The video has no pictures. Choose another file.');
    const { video } = media;
    const perFrame = first.field ? 2 : 1;
    const firstField = first.field ?? first.firstField;
    const all = startingWith(first, pictures);
    return {
      width: first.planes[0].width,
      height: first.planes[0].height * perFrame,
      rotation: video.rotation,
      flip: video.flip,
      frameRate: (await findFrameRate(media, first)) / perFrame,
      frameCount: capabilitiesOf(media).hasTimeline ? Math.floor(video.frameCount / perFrame) : undefined,
      fieldOrder: firstField && `${firstField}-first`,
      frames: first.field ? woven(all) : all,
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}

/** Damage is an error: an encode would make concealed pictures look like the real ones. */
async function* intactPictures(
  media: OpenedMedia,
  { threads = 1, warning: tell }: DecodingOptions,
  damage: Damage,
): AsyncGenerator<Decoded, void> {
  const warning = (cause: MvVideoError): void => void (damage.first ??= cause);
  let lastFed: number | undefined;
  let isCutShort = false;
  let count = 0;
  for await (const picture of decodeTrack(media.video, { threads, warning }, (chunk) => (lastFed = chunk.timestamp))) {
    const { planes, timestamp, duration, format, info } = picture;
    picture.close();
    // A capture may stop inside its last picture.
    if (info.damaged && media.isCutCleanly && timestamp === lastFed && !isCutShort) isCutShort = true;
    else if (info.damaged) {
      throw new MvVideoError('damaged-stream', `Picture ${count} is damaged. Get an intact copy of the file.`);
    } else {
      const bitDepth = Math.max(format.bitDepth, planes.length > 1 ? format.chromaBitDepth : 0);
      for (const [cIdx, { data }] of planes.entries()) {
        const shift = bitDepth - (cIdx === 0 ? format.bitDepth : format.chromaBitDepth);
        if (shift > 0) for (let at = 0; at < data.length; at++) data[at] <<= shift;
      }
      const { pixelAspectRatio } = media.video;
      const { field, firstField } = info;
      yield { ...format, planes, bitDepth, pixelAspectRatio, timestamp, duration: duration ?? 0, field, firstField };
      count++;
    }
  }
  if (damage.first && !isCutShort) throw damage.first;
  if (isCutShort) tell?.(new MvVideoError('truncated-file', 'The capture stops inside a picture, which is left out.'));
}

async function* startingWith<Item>(first: Item, rest: AsyncIterable<Item>): AsyncGenerator<Item, void> {
  yield first;
  yield* rest;
}

/** Joins field pictures to frames. A field without a partner makes a frame by itself. */
async function* woven(pictures: AsyncIterable<Decoded>): AsyncGenerator<ClipFrame, void> {
  let waiting: Decoded | undefined;
  for await (const picture of pictures) {
    const isPartner = waiting !== undefined && picture.field !== null && picture.field !== waiting.field;
    if (waiting) yield weave(waiting, isPartner ? picture : waiting);
    if (!picture.field) yield picture;
    waiting = picture.field && !isPartner ? picture : undefined;
  }
  if (waiting) yield weave(waiting, waiting);
}

function weave(first: Decoded, second: Decoded): ClipFrame {
  const fields = first.field === 'top' ? [first, second] : [second, first];
  const planes = first.planes.map(({ data: model, width, height }, cIdx) => {
    const data = new (model instanceof Uint8Array ? Uint8Array : Uint16Array)(2 * width * height);
    for (let y = 0; y < 2 * height; y++) {
      const start = (y >> 1) * width;
      data.set(fields[y & 1].planes[cIdx].data.subarray(start, start + width), y * width);
    }
    return { data, width, height: 2 * height };
  });
  return { ...first, planes, duration: first.duration + (second === first ? 0 : second.duration) };
}
