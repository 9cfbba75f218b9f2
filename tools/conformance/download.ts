// Reads a suite's folder on the server, and fetches its files.

import {
  createWriteStream,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, posix } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../src/base/errors.js';
import { kindOf } from './suites.js';
import type { Suite } from './suites.js';

const SILENCE_SECONDS = 60;
/** The pauses before each new attempt, in milliseconds. */
const RETRY_DELAYS = [200, 1000];

export interface Link {
  /** A plain file name, safe to join to a folder. */
  name: string;
  url: URL;
}

/** The files directly in the suite's folder. Its subfolders hold superseded streams. */
export async function listSuite(suite: Suite, server = suite.server): Promise<Link[]> {
  const folder = new URL(`${server.replace(/\/+$/, '')}/${suite.parent}/${suite.name}/`);
  const page = await retrying(folder, () => request(folder, {}, (_, body) => text(body)));
  const links = new Map<string, Link>();
  for (const [, , target] of page.matchAll(/<a\s[^>]*?href=(["'])(.*?)\1/gi)) {
    const link = linkInto(folder, target.replaceAll('&amp;', '&'));
    if (link && kindOf(link.name)) links.set(link.name, link);
  }
  if (links.size === 0) throw new Error(`${folder} lists no archive or stream.`);
  return [...links.values()];
}

function linkInto(folder: URL, target: string): Link | undefined {
  try {
    const url = new URL(target, folder);
    const { dir, base } = posix.parse(url.pathname);
    const name = decodeURIComponent(base);
    // The ITU's server ignores case.
    const isInside = url.origin === folder.origin && `${dir}/`.toLowerCase() === folder.pathname.toLowerCase();
    return isInside && !/[/\\:\p{Cc}]/u.test(name) ? { name, url } : undefined;
  } catch {
    return undefined;
  }
}

/** `path` appears only once it is whole. An interrupted download goes on where it stopped, also in a later run. */
export async function download(url: URL, path: string): Promise<void> {
  const [part, versionFile] = [`${path}.part`, `${path}.version`];
  mkdirSync(dirname(path), { recursive: true });
  await retrying(url, () => {
    const version = existsSync(part) && existsSync(versionFile) ? readFileSync(versionFile, 'utf8') : '';
    const start = version ? statSync(part).size : 0;
    // Asking again for the last byte keeps the range valid when the part is in fact whole.
    const from = Math.max(start - 1, 0);
    const range: Record<string, string> = from > 0 ? { range: `bytes=${from}-`, 'if-range': version } : {};
    return request(url, range, async ({ status, headers }, body) => {
      if (status === 206) {
        if (headers.get('content-range')?.startsWith(`bytes ${from}-`)) {
          return pipeline(body, createWriteStream(part, { flags: 'r+', start: from }));
        }
        rmSync(part, { force: true });
        throw new Error('the server sent another range than was asked for');
      }
      rmSync(part, { force: true });
      writeFileSync(versionFile, headers.get('etag') ?? headers.get('last-modified') ?? '');
      await pipeline(body, createWriteStream(part));
    });
  });
  renameSync(part, path);
  rmSync(versionFile);
}

/** Gives up on a server that falls silent, however long the whole answer takes. */
async function request<T>(
  url: URL,
  headers: Record<string, string>,
  consume: (response: Response, body: AsyncIterable<Uint8Array>) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const silence = setTimeout(
    () => controller.abort(new Error(`no data for ${SILENCE_SECONDS} s`)),
    SILENCE_SECONDS * 1000,
  );
  async function* watched({ body }: Response): AsyncIterable<Uint8Array> {
    for await (const piece of body ?? []) {
      silence.refresh();
      yield piece;
    }
  }
  try {
    const response = await fetch(url, {
      headers: { ...headers, 'accept-encoding': 'identity' },
      signal: controller.signal,
    });
    if (!response.ok) throw new Error(`the server answers with status ${response.status}`);
    return await consume(response, watched(response));
  } finally {
    clearTimeout(silence);
    controller.abort();
  }
}

async function retrying<T>(url: URL, attempt: () => Promise<T>): Promise<T> {
  for (let failures = 0; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      if (failures === RETRY_DELAYS.length) {
        // fetch keeps the telling part of its error in the cause.
        const { cause } = error as Error;
        const reason = messageOf(cause ?? error) || (cause as NodeJS.ErrnoException).code;
        throw new Error(`${url} cannot be fetched: ${reason}.`, { cause: error });
      }
      await sleep(RETRY_DELAYS[failures]);
    }
  }
}
