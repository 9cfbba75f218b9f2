import { execFileSync } from 'node:child_process';
import type { Page } from '@playwright/test';
import { PNG } from 'pngjs';
import type { Attachment } from '../../src/entries/attach.js';
import { pageWith, PROJECT_ROOT } from '../../tools/support/server.js';
import type { ServerOptions } from '../../tools/support/server.js';
import { CLIPS, expect, test as base } from '../player/helpers.js';

declare global {
  /** The page's first `<video>`. */
  const native: HTMLVideoElement;
  const attach: typeof import('../../src/entries/attach.js').attach;
  var attached: Attachment;
  /** Resolves once the video stands in the middle of a picture of the test clips. */
  function seekTo(index: number, offset?: number): Promise<void>;
  /** The index that the browser's own picture spells. */
  function indexShown(): Promise<number>;
}

const PAGE_HELPERS = `
  Object.defineProperty(window, 'native', { get: () => document.querySelector('video') });
  window.seekTo = (index, offset = 0) => ((native.currentTime = offset + (index + 0.5) / 25), once(native, 'seeked'));
  window.indexShown = () => indexIn(native);`;

export const test = base.extend<{ openVideo(body: string, options?: ServerOptions): Promise<unknown> }>({
  page: async ({ page }, use) => {
    await page.addInitScript(PAGE_HELPERS);
    await use(page);
  },

  /** Opens a page that has imported nothing but dist/attach.js. */
  openVideo: async ({ page, openPage }, use) => {
    await use(async (body, options) => {
      await openPage('', { ...options, routes: { '/': pageWith(body, '/dist/attach.js'), ...options?.routes } });
      await page.evaluate(async () => Object.assign(window, await import('/dist/attach.js')));
    });
  },
});

const exported = new Map<string, object[]>();

/** What `mv-video blocks` says of a clip's pictures. */
export function blocksOf(clip: string): object[] {
  if (!exported.has(clip)) {
    const call = [`${PROJECT_ROOT}dist/lib/src/cli/main.js`, 'blocks', `${PROJECT_ROOT}${CLIPS}/${clip}`];
    const lines = execFileSync(process.execPath, call, { encoding: 'utf8', maxBuffer: 1e9 }).trim().split('\n');
    exported.set(
      clip,
      lines.map((line) => JSON.parse(line)),
    );
  }
  return exported.get(clip)!;
}

/** Checks that `getBlocks()` is that of the picture which the browser shows, and returns the index that this spells. */
export async function expectShownBlocks(page: Page, clip: string | ((width: number) => string)): Promise<number> {
  const { json, index, width } = await page.evaluate(async () => ({
    json: JSON.stringify(await attached.getBlocks()),
    index: await indexShown(),
    width: (await createImageBitmap(native)).width,
  }));
  const expected = blocksOf(typeof clip === 'string' ? clip : clip(width))[index];
  // A player chooses where its pictures lie on the element's clock.
  expect(withoutPlace(JSON.parse(json))).toEqual(withoutPlace(expected));
  return index;
}

function withoutPlace({ index, ...blocks }: { index: number }): object {
  return JSON.parse(JSON.stringify({ ...blocks, timestamp: 0 }), (name, value) =>
    name === 'refFrame' ? value - index : value,
  );
}

/** The box around the pixels of the window that are not grey, which in the test clips are only those of a layer. */
export async function colouredBox(page: Page): Promise<number[] | undefined> {
  const { data, width, height } = PNG.sync.read(await page.screenshot());
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let at = 0; at < data.length; at += 4) {
    if (Math.max(data[at], data[at + 1], data[at + 2]) - Math.min(data[at], data[at + 1], data[at + 2]) < 12) continue;
    const [x, y] = [(at / 4) % width, Math.floor(at / 4 / width)];
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x + 1), Math.max(bottom, y + 1)];
  }
  return right > 0 ? [left, top, right - left, bottom - top] : undefined;
}
