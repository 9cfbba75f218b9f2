// Makes a page's own `<video>` answer the helpers as an `<mv-video>` does, by loading dist/attach.js into the page.

import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { AttachedVideo } from '../../components/attach/attached-video.js';
import type { MvVideo } from '../../components/mv-video.js';
import { MvVideoError } from '../base/errors.js';
import type { View } from '../render/view.js';
import type { VideoLocator } from './calls.js';

/** What the helpers use of an element. A `<video>` has one under `Symbol.for('mv-video.driver')`. */
export interface Driver extends Pick<MvVideo, 'pause' | 'whenPainted' | 'seekToFrame' | 'getBlocks' | 'explain'> {
  readonly frameIndex: number;
  readonly frameCount: number;
  set view(changes: Partial<View>);
}

interface Route {
  request(): { url(): string };
  fulfill(response: { status?: number; body?: Buffer; headers?: Record<string, string> }): Promise<void>;
}

interface Page {
  route(url: RegExp, handler: (route: Route) => Promise<void>): Promise<unknown>;
}

/** Playwright answers for this folder, so the page's server never hears of it. */
const FOLDER = '/__mv-video__/';
const SERVED = new RegExp(`${FOLDER}((?:assets/)?[\\w-][\\w.-]*\\.(js|wasm))$`);

const routes = new WeakMap<Page, Promise<unknown>>();

/** Does nothing the second time. */
export async function attachTo(video: VideoLocator): Promise<void> {
  const page = (video as VideoLocator & { page?(): Page }).page?.();
  if (!page) throw new TypeError('For a <video> the helpers need a locator, such as page.locator("video").');
  if (!routes.has(page)) routes.set(page, page.route(SERVED, serveFile));
  await routes.get(page);
  const failure = await video.evaluate(attachInPage, FOLDER);
  if (failure === undefined) return;
  const remedy = "If the page has a CSP or a service worker, use `bypassCSP: true` or `serviceWorkers: 'block'`";
  throw new MvVideoError('load-failed', `mv-video could not be loaded into the page (${failure}). ${remedy}.`);
}

async function serveFile(route: Route): Promise<void> {
  const [, path, type] = SERVED.exec(route.request().url()) ?? [];
  const root = dirname(createRequire(import.meta.url).resolve('mv-video/package.json'));
  const body = await readFile(join(root, 'dist', path)).catch(() => undefined);
  const headers = {
    'Content-Type': type === 'js' ? 'text/javascript' : 'application/wasm',
    'Access-Control-Allow-Origin': '*',
    // An isolated page starts no worker without it.
    'Cross-Origin-Embedder-Policy': 'require-corp',
  };
  await route.fulfill(body ? { body, headers } : { status: 404 });
}

/** Is sent to the page as text, so it uses nothing of this file. Resolves to what went wrong, if anything did. */
async function attachInPage(video: HTMLVideoElement, folder: string): Promise<string | undefined> {
  const key = Symbol.for('mv-video.driver');
  if (key in video) return undefined;
  const isServed = origin.startsWith('http');
  const base = isServed ? origin : 'https://mv-video.invalid';
  let attached: AttachedVideo;
  try {
    const { attach } = await import(`${base}${folder}attach.js`);
    if (key in video) return undefined;
    attached = attach(video)[Symbol.for('mv-video.attached')];
  } catch (error) {
    return String(error);
  }
  const { watched } = attached;
  const advised = (error: Error): never => {
    if (error.message.includes('too late'))
      error.message = 'The data of this video was not recorded. Call recordMediaSource(page) before the page loads.';
    const hasNoWorker = Reflect.get(error, 'code') === 'load-failed';
    if (hasNoWorker && isServed) error.message += ' Or set `bypassCSP: true` in Playwright.';
    else if (hasNoWorker)
      error.message = 'The parser cannot run in a page without an origin. Serve the page over HTTP.';
    throw error;
  };
  const driver = {
    frameIndex: -1,
    frameCount: 0,
    set view(changes: Partial<View>) {
      attached.view = changes;
    },
    pause: () => video.pause(),
    getBlocks: () => attached.getBlocks().catch(advised),
    explain: (x: number, y: number) => attached.explain(x, y).catch(advised),
    async whenPainted() {
      await watched.moments.settle();
      if (attached.view.layers.length === 0) return;
      await driver.getBlocks();
      // The overlay has its blocks from a parser of its own.
      while (video.paused && !watched.picture && !attached.problem) await new Promise(requestAnimationFrame);
      if (attached.problem) throw watched.problem ?? new Error(attached.problem);
    },
    async seekToFrame(index: number) {
      await watched.moments.settle();
      const parser = await watched.parser().catch(advised);
      // The time of a picture that has not been appended is a guess, which gets better near it.
      for (let attempt = 0; attempt < 3; attempt++) {
        video.currentTime = (await parser.timeOf(index)) / 1e6;
        const shown = await watched.parse();
        Object.assign(driver, { frameIndex: shown.index, frameCount: shown.frameCount });
        if (shown.index === index) return;
      }
    },
  } satisfies Driver;
  Object.defineProperty(video, key, { value: driver });
  return undefined;
}
