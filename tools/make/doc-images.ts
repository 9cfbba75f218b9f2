// Makes the screenshots in docs/images from the sample in the built tag and the built app. Name some to make only those.
// Needs ffmpeg.
import { execFileSync } from 'node:child_process';
import type { Page } from '@playwright/test';
import { goToFrame, setView } from '../../src/entries/playwright.js';
import type { View } from '../../src/entries/playwright.js';
import { withPage } from '../support/with-page.js';

const SAMPLE = '/public/sample.mp4';
const BALLOON = { x: 330, y: 200 };

/** Six bits a component shrink the file, and unlike a palette they keep the legend's colours. */
const SHRINK = '-v error -i - -vf lutrgb=r=bitand(val\\,252):g=bitand(val\\,252):b=bitand(val\\,252) -pred mixed -y';

const TILES: [picture: number, layers: string, view?: Partial<View>][] = [
  [14, 'mv cu', { zoom: 3, centre: BALLOON }],
  [14, 'qp'],
  [16, 'cu pu tu', { zoom: 5, centre: BALLOON }],
  [16, 'mode'],
  [0, 'intra', { zoom: 5, centre: BALLOON }],
  [14, 'ref'],
  [16, 'bits'],
  [14, 'slices'],
  [14, 'bandwidth'],
];

async function save(page: Page, name: string): Promise<void> {
  execFileSync('ffmpeg', [...SHRINK.split(' '), `docs/images/${name}`], { input: await page.screenshot() });
}

async function showLayers(page: Page): Promise<void> {
  for (const [index, [picture, layers, view]] of TILES.entries()) {
    const video = page.locator('mv-video').nth(index);
    await goToFrame(video, picture);
    await setView(video, { layers: layers.split(' '), ...view });
  }
  await save(page, 'overlays.png');
}

async function showInspector(page: Page): Promise<void> {
  await page.emulateMedia({ colorScheme: 'dark' });
  const video = page.locator('mv-video');
  await goToFrame(video, 14);
  await page.getByText('refers to').waitFor();
  await setView(video, { zoom: 2.6, centre: { x: 336, y: 234 } });
  // Pins the block in the middle.
  const { x, y, width, height } = (await page.locator('mv-stage').boundingBox())!;
  await page.mouse.click(x + width / 2, y + height / 2);
  await page.getByText('QP prediction').waitFor();
  await page.mouse.move(0, 0);
  await page.locator('mv-timeline progress').waitFor({ state: 'hidden' });
  await save(page, 'inspector.png');
}

async function showLab(page: Page): Promise<void> {
  await page.goto(new URL('/dist/app/lab.html', page.url()).href);
  await page.getByRole('button', { name: /^Direct P/ }).click();
  await page
    .getByText(/type P/)
    .nth(1)
    .waitFor({ timeout: 600_000 });
  await goToFrame(page.locator('mv-video').last(), 2);
  await save(page, 'lab.png');
}

const tiles = TILES.map(
  ([, layers]) =>
    `<div><mv-video src="${SAMPLE}" width="420"></mv-video><mv-legend layers="${layers}"></mv-legend></div>`,
);
const GRID = `<style>
  body { display: grid; grid-template-columns: repeat(3, 420px); gap: 4px; margin: 0; background: #0c0e14 }
  div { display: grid; grid-template-rows: 236px 44px; align-items: center; overflow: hidden }
</style>${tiles.join('')}`;

const INSPECTOR = `<body style="margin: 0; background: #000">
  <mv-video src="${SAMPLE}" controls inspect overlay="mv cu" style="display: block; --mv-inspector-height: 100vh"></mv-video>`;

const IMAGES = {
  inspector: () => withPage(INSPECTOR, { width: 1360, height: 820 }, showInspector),
  overlays: () => withPage(GRID, { width: 1268, height: 848 }, showLayers),
  lab: () => withPage('', { width: 1500, height: 1250 }, showLab),
};
const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !Object.hasOwn(IMAGES, name));
if (unknown) throw new Error(`There is no image "${unknown}". Choose from: ${Object.keys(IMAGES).join(', ')}.`);
for (const [name, make] of Object.entries(IMAGES)) if (wanted.length === 0 || wanted.includes(name)) await make();
