// How long we wait for a server, and whom we tell.

import { messageOf, MvVideoError } from '../../base/errors.js';
import { abortable, abortError, sleep } from '../../base/waiting.js';

/** Silence for this long is reported as a stall. */
const STALL_MILLISECONDS = 3000;
/** A request is given up after this long without a byte, whatever the server asks for. */
export const PATIENCE_SECONDS = 30;
/** The least time that an attempt gets to bring a byte. */
const ATTEMPT_MILLISECONDS = 10_000;
/** The pauses before each new attempt, in milliseconds. Progress starts the list afresh. */
const RETRY_DELAYS = [100, 400, 1000, 2000, 2000, 2000, 4000, 4000];
/** A URL that never answered is more likely wrong, or refused by CORS, than briefly down. */
const FIRST_RETRY_DELAYS = [100, 400];

/** What all the requests for one media share. */
export class Network {
  /** The origins that have sent something that we asked for. */
  readonly answered = new Set<string>();
  readonly #stalledRequests = new Set<object>();
  readonly #stalled: ((isStalled: boolean) => void) | undefined;

  constructor(stalled?: (isStalled: boolean) => void) {
    this.#stalled = stalled;
  }

  setStalled(request: object, isStalled: boolean): void {
    const wasStalled = this.#stalledRequests.size > 0;
    if (isStalled) this.#stalledRequests.add(request);
    else this.#stalledRequests.delete(request);
    if (wasStalled !== this.#stalledRequests.size > 0) this.#stalled?.(!wasStalled);
  }
}

/** An answer that may be better next time. */
export class Setback extends Error {
  /** `wait` is set if the server asked us to come back, in milliseconds. */
  constructor(
    message: string,
    readonly wait?: number,
  ) {
    super(message);
  }
}

/** Without the query and the user, which often hold secrets. */
export function nameOf({ protocol, origin, pathname }: URL): string {
  return protocol.startsWith('http') ? origin + pathname : `The ${protocol} URL`;
}

/** What to throw for a status that is no success. */
export function refusal(url: URL, { status, headers }: Response): Error {
  if (status >= 500 || status === 408 || status === 429) {
    return new Setback(`HTTP ${status}`, retryAfter(headers) ?? (status === 429 ? 0 : undefined));
  }
  if (status === 404 || status === 410) {
    return new MvVideoError('not-found', `${nameOf(url)} was not found (HTTP ${status}). Check the address.`);
  }
  return new MvVideoError('network', `${nameOf(url)} was refused (HTTP ${status}). Check the access rights.`);
}

/** When a response was sent, by the server's clock if that can be seen. */
export function dateOf(headers: Headers): number {
  return Date.parse(headers.get('Date') ?? '') || Date.now();
}

function retryAfter(headers: Headers): number | undefined {
  const value = headers.get('Retry-After') ?? '';
  const wait = /^[\d.]+$/.test(value) ? 1000 * Number(value) : Date.parse(value) - dateOf(headers);
  return Number.isNaN(wait) ? undefined : wait;
}

export interface Attempts<Result> {
  url: URL;
  network: Network;
  closed: AbortSignal;
  /** Whether a new connection would lose what this one has brought, so that it is worth a longer wait. */
  isCostlyToRepeat: boolean;
  attempt(): Promise<Result>;
  /** Ends what is left of a failed attempt. */
  abandon(): void;
}

/** Repeats an attempt until it succeeds, throws an `MvVideoError`, or our patience ends. */
export async function patiently<Result>(attempts: Attempts<Result>): Promise<Result> {
  const { url, network, closed } = attempts;
  const deadline = performance.now() + 1000 * PATIENCE_SECONDS;
  const timeLeft = (): number => deadline - performance.now();
  const stall = setTimeout(() => network.setStalled(attempts, true), STALL_MILLISECONDS);
  let limit = (attempts.isCostlyToRepeat ? 2 : 1) * ATTEMPT_MILLISECONDS;
  try {
    for (let failures = 0; ; failures++) {
      try {
        return await within(limit, abortable(attempts.attempt(), closed));
      } catch (cause) {
        attempts.abandon();
        if (closed.aborted) throw abortError();
        if (cause instanceof MvVideoError) throw cause;
        const asked = cause instanceof Setback ? cause.wait : undefined;
        const mayBeCors = !(cause instanceof Setback) && isForeign(url) && !network.answered.has(url.origin);
        const isOutage = asked !== undefined || (network.answered.size > 0 && !mayBeCors);
        const delay = (isOutage ? RETRY_DELAYS : FIRST_RETRY_DELAYS)[failures];
        if (delay === undefined || timeLeft() < RETRY_DELAYS[0]) throw unreachable(url, cause, mayBeCors);
        if (isOutage) network.setStalled(attempts, true);
        await sleep(Math.min(Math.max(delay, asked ?? 0), timeLeft()), closed);
        // A server that is merely slow gets all the time that is left.
        limit = Math.max(STALL_MILLISECONDS, timeLeft());
      }
    }
  } finally {
    clearTimeout(stall);
    network.setStalled(attempts, false);
  }
}

function within<Value>(milliseconds: number, promise: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Setback(`nothing came for ${PATIENCE_SECONDS} s`)), milliseconds);
    promise.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}

/** Whether a browser that is online would apply CORS to the URL. */
function isForeign({ protocol, origin }: URL): boolean {
  const { location, navigator } = globalThis;
  return (
    location !== undefined && navigator?.onLine !== false && protocol.startsWith('http') && origin !== location.origin
  );
}

function unreachable(url: URL, cause: unknown, mayBeCors: boolean): MvVideoError {
  // Node's own message is always "fetch failed".
  const detail = (cause as { cause?: { code?: string } }).cause?.code ?? messageOf(cause);
  const remedy = mayBeCors
    ? 'Check the connection, and that the server sends CORS headers for this page'
    : url.protocol === 'blob:'
      ? 'Check that it is not revoked. For a MediaSource, import mv-video/media-source before the player starts'
      : 'Check the connection and the server';
  return new MvVideoError('network', `${nameOf(url)} could not be loaded (${detail}). ${remedy}.`, { cause });
}
