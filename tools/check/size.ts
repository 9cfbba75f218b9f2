// Plays HEVC from MP4 in Chromium, and fails if what the page fetched from dist/ is above 250 KB once gzipped.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import type { Browser } from '@playwright/test';
import { PROJECT_ROOT, startServer } from '../support/server.js';
import type { MvVideo } from '../../src/entries/element.js';
import { CHROMIUM_FLAGS, ensureChromium } from '../support/chromium.js';

const LIMIT_BYTES = 250_000;
const PAGE = `<script type="module" src="/dist/mv-video.js"></script>
  <mv-video src="/e2e/clips/hevc.mp4" controls overlay="mv cu qp" threads="2"></mv-video>`;

async function fetchedFiles(browser: Browser, isolated: boolean): Promise<string[]> {
  const server = await startServer({ isolated, routes: { '/': PAGE } });
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    await page.locator('mv-video').evaluate((video: MvVideo) => video.play().then(() => video.seekToFrame(100)));
    const files = [...new Set(server.requests.map(({ path }) => path))].filter((path) => path.startsWith('/dist/'));
    // The browser's own decoder would make the page look smaller than it is.
    if (!files.some((path) => path.endsWith('.wasm'))) throw new Error('The page played without fetching a core.');
    return files;
  } finally {
    await server.close();
  }
}

function report(bytes: number, what: string): void {
  console.log(`${(bytes / 1000).toFixed(3).padStart(8)} KB  ${what}`);
}

const browser = await chromium.launch({ executablePath: ensureChromium(), args: CHROMIUM_FLAGS });
try {
  for (const isolated of [false, true]) {
    let total = 0;
    for (const path of await fetchedFiles(browser, isolated)) {
      const { length } = gzipSync(readFileSync(join(PROJECT_ROOT, path)));
      report(length, path);
      total += length;
    }
    const verdict = `${total > LIMIT_BYTES ? 'OVER' : 'within'} the limit of ${LIMIT_BYTES / 1000} KB`;
    report(total, `in all on ${isolated ? 'an isolated' : 'a plain'} page, ${verdict}\n`);
    if (total > LIMIT_BYTES) process.exitCode = 1;
  }
} finally {
  await browser.close();
}
