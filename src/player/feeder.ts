// The seam between a player and `mv-video/media-source`, which a page may not have imported.

import type { StoreServer } from '../demux/appended/store-server.js';
import type { TimeRange } from '../demux/types.js';
import type { Target } from '../worker/protocol.js';
import type { Connect, Connection, ConnectionListener, Source } from './connection.js';
import type { PlayerHost, ReadyState } from './player-host.js';
import type { Player } from './player.js';

/** A source that the page feeds. It knows what is buffered before any decoder does, and announces that itself. */
export interface Feeder {
  readonly buffered: TimeRange[];
  readonly seekable: TimeRange[];
  /** The most that what is buffered allows. */
  readonly readyState: ReadyState;
  connect(connect: Connect, listener: ConnectionListener): Connection;
  /** For another reader of its packets. */
  openReader(): StoreServer;
  /** Where a seek is to go instead. */
  aim(target: Target): Target;
  /** Called whenever the position has moved on. */
  follow(): void;
  detach(): void;
}

export interface FeederHost {
  player: Player;
  element: PlayerHost;
  fire(...events: string[]): void;
  /** The queue that the element's events are in. */
  queueTask(task: () => void): void;
  /** Brings the ready state up to date. */
  followSupply(): void;
}

export type AttachFeeder = (host: FeederHost) => Feeder;

/** A global, since the plain scripts of the tag and of Media Source share no module. */
export const FIND_FEEDER: unique symbol = Symbol.for('mv-video.media-source');

export interface FeederFinder {
  [FIND_FEEDER]?(source: unknown): AttachFeeder | undefined;
}

/** Gives something for a `MediaSource` or its URL. */
export function findFeeder(source: Source | MediaSource | null): AttachFeeder | undefined {
  return (globalThis as FeederFinder)[FIND_FEEDER]?.(source);
}
