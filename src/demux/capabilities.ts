import type { Media } from './types.js';

const MAX_STREAM_DELAY = 1_200_000;
/** A playlist grows by whole segments, which may be ten seconds long, and is played three of them from its end. */
const MAX_PLAYLIST_DELAY = 40_000_000;

/** What can be done with a source. */
export interface Capabilities {
  /** Decoding can start at any picture. */
  canSeek: boolean;
  /** A picture that has been shown can be decoded a second time, as for its block data. */
  canReadAgain: boolean;
  /** It has a start and an end that stay where they are. Otherwise its pictures tell the time as they arrive. */
  hasTimeline: boolean;
  /** Reading all of it may be waited for: it is a file, or a stream that its writer closes. */
  willEnd: boolean;
  /** How far behind the newest picture it may be shown while it grows, in microseconds. */
  maxDelay: number;
}

/** The one place that concludes from `live` and the container what can be done. */
export function capabilitiesOf({ live, container }: Pick<Media, 'live' | 'container'>): Capabilities {
  if (!live) return { canSeek: true, canReadAgain: true, hasTimeline: true, willEnd: true, maxDelay: Infinity };
  const isPlaylist = container === 'hls';
  const maxDelay = isPlaylist ? MAX_PLAYLIST_DELAY : MAX_STREAM_DELAY;
  return { canSeek: false, canReadAgain: false, hasTimeline: false, willEnd: !isPlaylist, maxDelay };
}
