import { MvVideoError } from '../base/errors.js';
import { OrderCounts } from '../decoder/order-counts.js';
import { capabilitiesOf } from '../demux/capabilities.js';
import { openMedia } from '../demux/open-media.js';
import type { ContainerName, Media } from '../demux/types.js';
import { isOnTime, notRecorded, TIME_TOLERANCE } from './footage.js';
import type { Footage, Found, Moment, Reel } from './footage.js';
import { fragmentDelayOf } from './fragment-delay.js';

/** The browser chooses among their variants itself, and does not tell. */
const PLAYLISTS: ContainerName[] = ['hls', 'dash'];

/** The file that a `<video>` plays, read a second time. */
export class FileFootage implements Footage {
  readonly #media: Media;
  readonly #reel: Reel;
  readonly #counts: OrderCounts;
  /** Where the browser may have put our time 0. The one that has last matched comes first. */
  #origins: number[];

  static async open(source: string | Blob, credentials: RequestCredentials): Promise<FileFootage> {
    const media = await openMedia(source, { credentials }).catch((error: unknown) => {
      throw explained(error, source);
    });
    if (capabilitiesOf(media).canReadAgain && !PLAYLISTS.includes(media.container)) {
      const mayBeDelayed = media.container === 'mp4' && /Chrom(e|ium)\//.test(globalThis.navigator?.userAgent ?? '');
      return new FileFootage(media, mayBeDelayed ? await fragmentDelayOf(source, credentials) : 0);
    }
    media.close();
    throw notRecorded(
      'The browser plays this stream by itself, and does not tell which data it takes. Play it through Media Source, as hls.js does.',
    );
  }

  private constructor(media: Media, delay: number) {
    const { video, start = { picture: 0, edit: 0 } } = media;
    this.#media = media;
    this.#counts = new OrderCounts(video);
    this.#reel = {
      chunks: (from, signal) => video.chunks({ from, signal }),
      indexAt: (timestamp) => video.frameIndexAt(timestamp),
    };
    // Most browsers keep the file's clock, but move a picture up to an edit that starts just before it.
    this.#origins = [...new Set([start.picture + delay, start.edit + delay, 0])];
  }

  get frameCount(): number {
    return this.#media.video.frameCount;
  }

  async find(moment: Moment): Promise<Found[]> {
    for (const origin of this.#origins) {
      const [found] = await this.#findFrom(origin, { ...moment, isLoose: false });
      if (!found) continue;
      this.#origins = [...new Set([origin, ...this.#origins])];
      return [found];
    }
    return moment.isLoose ? this.#findFrom(this.#origins[0], moment) : [];
  }

  async timeOf(index: number): Promise<number> {
    const { timestamp, duration } = await this.#media.video.findFrame({ index });
    return this.#origins[0] + timestamp + duration / 2;
  }

  countOf(timestamp: number): Promise<number | undefined> {
    return this.#counts.countOf(timestamp);
  }

  async #findFrom(origin: number, moment: Moment): Promise<Found[]> {
    const frame = await this.#media.video.findFrame({ time: moment.time - origin + TIME_TOLERANCE });
    const mediaTime = origin + frame.timestamp;
    return isOnTime(moment, mediaTime, frame.duration) ? [{ ...frame, mediaTime, reel: this.#reel }] : [];
  }
}

/** The browser has loaded the file, so it is not the connection that is at fault. */
function explained(error: unknown, source: string | Blob): unknown {
  const isBlocked = error instanceof MvVideoError && error.code === 'network' && error.message.includes('CORS');
  if (!isBlocked || typeof source !== 'string') return error;
  const problem = `The browser may play this file from ${new URL(source).host}, but does not let this page read it`;
  const remedy = 'Have that server send CORS headers (Access-Control-Allow-Origin), or serve the file with the page';
  return new MvVideoError('network', `${problem}. ${remedy}.`, { cause: error });
}
