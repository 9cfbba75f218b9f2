import { execFile } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import type { Page } from '@playwright/test';
import { expect, inspects, playsSome, readClip, test } from '../player/helpers.js';
import { ensureChromium } from '../../tools/support/chromium.js';
import { PROJECT_ROOT } from '../../tools/support/server.js';

const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

let scratch: string;
let tarball: string;

async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  try {
    const { stdout, stderr } = await promisify(execFile)(program, args, { cwd });
    return stdout + stderr;
  } catch (error) {
    throw new Error(`${error.message}${error.stdout}`, { cause: error });
  }
}

/** Copies an example out of the checkout and installs the package in it. */
async function install(example: string, from = tarball): Promise<string> {
  const folder = mkdtempSync(join(scratch, example));
  cpSync(join(PROJECT_ROOT, 'examples', example), folder, { recursive: true });
  mkdirSync(join(folder, 'public'));
  for (const path of ['clip.mp4', 'public/clip.mp4']) writeFileSync(join(folder, path), readClip('hevc.mp4'));
  await run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', from);
  return folder;
}

async function expectMainJob(page: Page, url: string) {
  await page.goto(url);
  await playsSome(page);
  const result = await page.evaluate(async () => {
    video.pause();
    await video.seekToFrame(99);
    video.overlay = '';
    return [await indexIn(await video.snapshot()), (await video.getBlocks()).poc];
  });
  expect(result).toEqual([99, 99]);
  await inspects(page);
}

test.beforeAll(async () => {
  scratch = realpathSync(mkdtempSync(join(tmpdir(), 'mv-video-')));
  await run(PROJECT_ROOT, 'npm', 'pack', '--pack-destination', scratch);
  tarball = join(scratch, readdirSync(scratch)[0]);
});

test.afterAll(() => rmSync(scratch, { recursive: true }));

for (const origin of ['npm pack', 'a git URL']) {
  test(`installed from ${origin}, it runs in a page, in Node and on the command line`, async ({ page, serve }) => {
    const root = await install('script', origin === 'npm pack' ? tarball : `git+${pathToFileURL(PROJECT_ROOT)}`);
    for (const isolated of [false, true]) await expectMainJob(page, (await serve({ root, isolated })).url);

    const script = `import 'mv-video'; import { readPictures } from 'mv-video/codec';
      let count = 0; for await (const picture of readPictures('clip.mp4')) { count++; picture.close(); }
      console.log(String(count));`;
    expect(await run(root, 'node', '--input-type=module', '--eval', script)).toBe('150\n');
    await run(root, 'npx', '--no', 'mv-video', 'decode', 'clip.mp4', '-o', 'clip.yuv');
    expect(readFileSync(join(root, 'clip.yuv'))).toHaveLength(150 * 160 * 96 * 1.5);
  });
}

test('its types and its manifest describe the tag', async () => {
  const root = await install('script');
  const usage = `import 'mv-video'; import type { Picture } from 'mv-video/codec';
    const video = document.querySelector('mv-video')!;
    video.addEventListener('warning', ({ detail }) => detail.code satisfies string);
    export const qp: number | undefined = (await video.getBlocks()).blockAt(0, 0)?.qp;
    export const width = (picture: Picture): number => picture.width;
    // @ts-expect-error
    video.frameIndex = 1;`;
  writeFileSync(join(root, 'usage.mts'), usage);
  await run(
    root,
    join(PROJECT_ROOT, 'node_modules/.bin/tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    'usage.mts',
  );

  const readJson = (path: string) => JSON.parse(readFileSync(join(root, 'node_modules/mv-video', path), 'utf8'));
  const { modules } = readJson(readJson('package.json').customElements);
  const tag = modules.flatMap(({ declarations }) => declarations).find(({ tagName }) => tagName === 'mv-video');
  const names = [...tag.attributes, ...tag.members, ...tag.events].map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(['overlay', 'crossorigin', 'currentTime', 'seekToFrame', 'warning']));
  expect(names.filter((name) => name === 'player' || name.startsWith('#'))).toEqual([]);
});

for (const example of ['vite', 'react']) {
  test(`the ${example} example runs from the dev server and when built`, async ({ page, serve }) => {
    const root = await install(example);
    const { createServer } = await import(pathToFileURL(createRequire(`${root}/`).resolve('vite')).href);
    for (const headers of [{}, ISOLATION]) {
      const vite = await createServer({ root, logLevel: 'warn', server: { host: '127.0.0.1', port: 0, headers } });
      await vite.listen();
      const { port } = vite.httpServer.address() as AddressInfo;
      await expectMainJob(page, `http://127.0.0.1:${port}`).finally(() => vite.close());
    }
    await run(root, 'npm', 'run', 'build');
    for (const isolated of [false, true])
      await expectMainJob(page, (await serve({ root: `${root}/dist`, isolated })).url);
    if (example !== 'react') return;
    await expect(page.locator('output')).toHaveText('Picture 99');
    await page.getByRole('button', { name: 'Show the QP map' }).click();
    await expect(page.locator('mv-video')).toHaveAttribute('overlay', 'qp');
  });
}

test('the Playwright starter passes as it comes in the package', async () => {
  const packed = join(await install('script'), 'node_modules/mv-video/examples/playwright');
  const root = mkdtempSync(join(scratch, 'starter'));
  cpSync(packed, root, { recursive: true });
  await run(root, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', tarball);
  expect(await run(root, 'env', `CHROMIUM_PATH=${ensureChromium()}`, 'npm', 'test')).toContain('3 passed');
});

test('the webpack example runs', async ({ page, serve }) => {
  const root = await install('webpack');
  await run(root, 'npm', 'run', 'build');
  for (const isolated of [false, true]) await expectMainJob(page, (await serve({ root, isolated })).url);
});
