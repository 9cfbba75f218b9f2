import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import type { MvVideo } from '../../src/entries/element.js';
import { PROJECT_ROOT } from '../../tools/support/server.js';
import { test as base } from '../support/fixtures.js';

export { expect } from '@playwright/test';

/** Made by tools/make/player-clips.ts: 150 pictures of 160x96, 25 a second. */
export const CLIPS = '/e2e/clips';

export function readClip(name: string): Buffer {
  return readFileSync(`${PROJECT_ROOT}${CLIPS}/${name}`);
}

declare global {
  /** The page's first player. */
  const video: MvVideo;
  function once(target: EventTarget, type: string): Promise<Event>;
  function sleep(ms: number): Promise<void>;
  /** Waits for a condition, however loaded the machine is. */
  function until(holds: () => unknown): Promise<void>;
  /** The index that a picture of the test clips spells. */
  function indexIn(image: Blob): Promise<number>;
  /** The index that the player's canvas spells once its next picture is drawn. Far cheaper than a snapshot. */
  function nextIndexDrawn(): Promise<number>;
}

function installHelpers() {
  Object.defineProperty(window, 'video', { get: () => document.querySelector('mv-video') });
  const indexOf = (image: CanvasImageSource) => {
    const context = new OffscreenCanvas(160, 96).getContext('2d', { willReadFrequently: true })!;
    context.drawImage(image, 0, 0, 160, 96);
    const bits = Array.from({ length: 8 }, (_, bit) => context.getImageData(10 + 20 * bit, 24, 1, 1).data[1] > 128);
    return bits.reduce((sum, isSet, bit) => sum + (Number(isSet) << bit), 0);
  };
  Object.assign(window, {
    once: (target: EventTarget, type: string) =>
      new Promise((resolve) => target.addEventListener(type, resolve, { once: true })),
    sleep: (ms: number) => new Promise((resolve) => setTimeout(resolve, ms)),
    async until(holds: () => unknown) {
      while (!holds()) await sleep(5);
    },
    indexIn: async (image: Blob) => indexOf(await createImageBitmap(image)),
    nextIndexDrawn: () =>
      new Promise((resolve) =>
        video.requestVideoFrameCallback(() => resolve(indexOf(video.shadowRoot!.querySelector('canvas')!))),
      ),
  });
}

/** Also fails a test whose page throws. */
export const test = base.extend({
  page: async ({ page }, use) => {
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));
    await page.addInitScript(installHelpers);
    await use(page);
    base.expect(errors).toEqual([]);
  },
});

/** The index of the picture that is really on screen. */
export async function indexOnScreen(page: Page, selector = 'mv-video'): Promise<number> {
  const png = await page.locator(selector).screenshot();
  return page.evaluate((bytes) => indexIn(new Blob([new Uint8Array(bytes)])), [...png]);
}

/** Resolves once the page's player has played some pictures; rejects with its error. */
export function playsSome(page: Page): Promise<void> {
  return page.evaluate(async () => {
    await customElements.whenDefined('mv-video');
    await until(() => video);
    await video.play();
    await until(() => video.frameIndex >= 5 || video.error);
    if (video.error) throw new Error(video.error.message);
  });
}

/** Opens and closes the inspector, once each of the files that it loads has done its work. */
export async function inspects(page: Page): Promise<void> {
  await page.evaluate(() => (video.inspect = true));
  await page.getByRole('application', { name: 'Picture' }).click();
  await base.expect(page.getByRole('group', { name: 'QP prediction' })).toBeVisible();
  await base.expect(page.locator('mv-timeline')).toContainText(/POC \d/);
  await page.evaluate(() => (video.inspect = false));
}
