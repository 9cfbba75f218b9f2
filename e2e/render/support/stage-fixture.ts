import { test as base, expect } from '../../support/fixtures.js';
import { Image } from './image.js';

/** What shows where the renderer draws nothing. */
export const BACKDROP = [255, 0, 255];

interface Stage {
  /** Calls `show` of stage.ts, and takes a screenshot. */
  show(options?: object): Promise<Image>;
  /** A screenshot of the latest box. */
  look(): Promise<Image>;
  /** Changes the latest box's view, and takes a screenshot. */
  view(changes: object): Promise<Image>;
  snapshot(options?: object): Promise<Image>;
}

export const test = base.extend<{ stage: Stage }>({
  stage: [
    async ({ page, appUrl }, use) => {
      const faults: string[] = [];
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (message) => /INVALID_|Too many/.test(message.text()) && faults.push(message.text()));
      await page.goto(`${appUrl}/e2e/render/support/stage.html`);
      const look = () => Image.of(page.locator('.box').last());
      await use({
        look,
        show: (options) => page.evaluate((given) => show(given), options).then(look),
        view: (changes) =>
          page.evaluate((given) => void (renderer.view = { ...renderer.view, ...given }), changes).then(look),
        snapshot: async (options) =>
          new Image(
            await page.evaluate(async (given) => [...(await (await renderer.snapshot(given)).bytes())], options),
          ),
      });
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});
