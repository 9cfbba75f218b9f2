// What a response's headers say about a file, and whether two responses come from the same file.
//
// We compare validators ourselves, since If-Range and If-Match would cost a CORS preflight that many servers refuse.

import { dateOf } from './http-patience.js';

/** Bytes that were read from a known place. */
export interface Sample {
  start: number;
  bytes: Uint8Array;
}

/** What the first response told. */
export interface Resource {
  /** After redirects. */
  url: URL;
  servesRanges: boolean;
  size: number | undefined;
  version: Version;
  /** Versions that differ only in name. */
  aliases: Set<string>;
  /** The first and the latest bytes that were read, which settle what the validators leave open. */
  samples: Sample[];
}

interface Version {
  tag: string | undefined;
  isWeak: boolean;
  modified: string | undefined;
  /** Scripts often give the time of the response as that of the last change. */
  isModifiedNow: boolean;
}

/** Which bytes a response holds. Any of it may be unstated, or hidden from another origin. */
export interface Extent {
  start?: number;
  length?: number;
  total?: number;
}

export function extentOf({ status, headers }: Response): Extent {
  const stated = Number(headers.get('Content-Length') ?? NaN);
  const isEncoded = (headers.get('Content-Encoding') ?? 'identity') !== 'identity';
  const length = stated >= 0 && !isEncoded ? stated : undefined;
  if (status !== 206) return { start: 0, length, total: length };
  const range = /(\d+)\s*-\s*(\d+)\s*(?:\/\s*(\d+))?/.exec(headers.get('Content-Range') ?? '');
  if (!range) return { length };
  const [start, last] = [Number(range[1]), Number(range[2])];
  return { start, length: last + 1 - start, total: range[3] === undefined ? undefined : Number(range[3]) };
}

export function versionOf(headers: Headers): Version {
  const tag = headers.get('ETag') ?? undefined;
  const modified = headers.get('Last-Modified') ?? undefined;
  return {
    // Proxies that compress a response mark its tag.
    tag: tag?.replaceAll(/^W\/|"|-(?:gzip|br|zstd)\b/g, ''),
    isWeak: tag?.startsWith('W/') ?? false,
    modified,
    isModifiedNow: Math.abs(dateOf(headers) - Date.parse(modified ?? '')) <= 1000,
  };
}

/** `doubtful` is what the servers of a CDN give for one file, and also what a quick change looks like. */
export function compareVersions(first: Version, next: Version): 'same' | 'changed' | 'doubtful' {
  const hasDates = first.modified !== undefined && next.modified !== undefined;
  const hasTags = first.tag !== undefined && next.tag !== undefined;
  if (hasTags && first.tag === next.tag) return 'same';
  if (hasDates && first.modified !== next.modified) {
    return !hasTags && first.isModifiedNow && next.isModifiedNow ? 'doubtful' : 'changed';
  }
  if (!hasTags) return 'same';
  return hasDates || first.isWeak || next.isWeak ? 'doubtful' : 'changed';
}
