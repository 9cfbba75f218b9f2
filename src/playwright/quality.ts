// The matcher for quality against a reference. Both videos are decoded in the test's process.

import { createRequire } from 'node:module';
import { isPlaylist, mayBeManifest } from '../demux/playlists/signature.js';
import type { MediaInput } from '../demux/types.js';
import type { Diff, Quality } from '../quality/types.js';
import { whenDefined } from './calls.js';
import type { VideoLocator } from './calls.js';

/** The least quality of the whole video's luma. Give one or both. */
export interface QualityLimits {
  /** In decibels. */
  minPsnr?: number;
  /** From 0 to 1. */
  minSsim?: number;
}

interface TestInfo {
  attach(name: string, file: { body: Buffer; contentType: string }): Promise<void>;
}

const MOST: Record<string, number> = { minPsnr: Infinity, minSsim: 1 };

/** Measures a video against a reference, and attaches the worst picture of both to the test's report. */
export async function toMatchQuality(
  video: VideoLocator | MediaInput,
  reference: MediaInput,
  limits: QualityLimits,
): Promise<{ pass: boolean; message(): string }> {
  checkLimits(limits);
  const actual = await readableTwice(typeof video === 'object' && 'evaluate' in video ? await sourceOf(video) : video);
  const expected = await readableTwice(reference);
  const { diffVideos } = await import('../quality/diff.js');
  const { summary, pictures } = await diffVideos(expected, actual);
  const worst = pictures.find(({ index }) => index === summary.worstPictures[0]) ?? pictures[0];
  const isAttached = await attachPictures(summary, [
    ['expected', expected, worst.a.index],
    ['actual', actual, worst.b.index],
  ]);
  const faults = faultsOf(summary, limits);
  const { x, y } = worst.worstArea;
  const message = [
    faults.length > 0
      ? 'The video does not match the quality of its reference:'
      : 'The video matches the quality of its reference, but was expected not to.',
    ...faults.map((fault) => `  - ${fault}`),
    `Over ${summary.pictures} pictures it has ${qualityText(summary)}.`,
    `The worst is picture ${worst.b.index}, with ${qualityText(worst)}. Its worst area is at ${x}, ${y}.`,
    ...(summary.notes.length > 0 ? ['With the reference as A and the video as B:'] : []),
    ...summary.notes.map((note) => `  - ${note}`),
    ...(isAttached ? [] : ['No picture is attached, as no test of @playwright/test is running.']),
  ].join('\n');
  return { pass: faults.length === 0, message: () => message };
}

function checkLimits(limits: QualityLimits = {}): void {
  const entries = Object.entries(limits).filter(([, value]) => value !== undefined);
  if (entries.length === 0) throw new TypeError('toMatchQuality needs minPsnr, minSsim or both.');
  for (const [name, value] of entries) {
    if (!Object.hasOwn(MOST, name)) throw new TypeError(`The limits are minPsnr and minSsim; not ${name}.`);
    if (typeof value !== 'number' || !(value >= 0 && value <= MOST[name]))
      throw new RangeError(`${name} is a number from 0 to ${MOST[name]}, not ${value}.`);
  }
}

function faultsOf(
  { psnr, ssim, isAligned, isDamaged }: Diff['summary'],
  { minPsnr = 0, minSsim = -1 }: QualityLimits,
): string[] {
  return [
    psnr.y !== null && psnr.y < minPsnr && `Its PSNR is ${psnr.y.toFixed(2)} dB. minPsnr is ${minPsnr}.`,
    ssim.y < minSsim && `Its SSIM is ${ssim.y.toFixed(4)}. minSsim is ${minSsim}.`,
    !isAligned && 'Its pictures cannot all be paired with those of the reference.',
    isDamaged && 'One of the two is damaged.',
  ].filter((fault) => typeof fault === 'string');
}

function qualityText({ psnr, ssim }: Quality): string {
  return `a PSNR of ${psnr.y?.toFixed(2) ?? '∞'} dB and an SSIM of ${ssim.y.toFixed(4)}`;
}

async function readableTwice(input: MediaInput): Promise<MediaInput> {
  return input instanceof ReadableStream ? new Response(input).blob() : input;
}

/** Playwright's report shows a pair that is named so side by side, and with a slider. */
async function attachPictures(
  { width, height }: Diff['summary'],
  sides: [name: string, input: MediaInput, index: number][],
): Promise<boolean> {
  const test = runningTest();
  if (!test) return false;
  const [{ Input }, { pngOf }] = await Promise.all([import('../quality/frames.js'), import('./png.js')]);
  for (const [name, input, index] of sides) {
    const body = await new Input(`the ${name} video`, input, {}).withFrame(index, (frame) =>
      pngOf(frame, width, height),
    );
    if (body) await test.attach(`worst-picture-${name}.png`, { body, contentType: 'image/png' });
  }
  return true;
}

/** A matcher is not told of its test. The runner is the project's own, which this package may not be able to reach. */
function runningTest(): TestInfo | undefined {
  for (const base of [`${process.cwd()}/`, import.meta.url]) {
    for (const runner of ['@playwright/test', 'playwright/test']) {
      try {
        return createRequire(base)(runner).test.info();
      } catch {
        // It is not installed there, or runs no test.
      }
    }
  }
  return undefined;
}

/** The page fetches a file, so that its cookies and routes apply. A playlist's parts need its address. */
async function sourceOf(video: VideoLocator): Promise<MediaInput> {
  await whenDefined(video);
  const { url, base64 } = await video.evaluate(sourceInPage);
  const bytes = base64 === undefined ? undefined : Buffer.from(base64, 'base64');
  if (bytes && !isPlaylist(bytes) && !mayBeManifest(bytes)) return bytes;
  if (/^https?:/.test(url)) return url;
  throw new TypeError(
    'The video has no file to measure: it has no source, or plays from Media Source or a stream. Give the address of its file or playlist in place of the locator.',
  );
}

/** Is sent to the page as text, so it uses nothing of this file. */
async function sourceInPage(video: HTMLVideoElement): Promise<{ url: string; base64?: string }> {
  const url = video.currentSrc || video.src;
  try {
    const response = video.srcObject instanceof Blob ? new Response(video.srcObject) : url && (await fetch(url));
    if (!response || !response.ok) return { url };
    const reader = new FileReader();
    reader.readAsDataURL(await response.blob());
    await new Promise((resolve) => reader.addEventListener('loadend', resolve));
    const text = reader.result as string;
    return { url, base64: text.slice(text.lastIndexOf(',') + 1) };
  } catch {
    return { url };
  }
}
