// Helpers for Playwright tests of pages with videos. They run in Node, and need no particular version of Playwright.

import { installRecorder } from '../attach/recorder.js';
import { BlockData } from '../blocks/block-data.js';
import type { Explanation } from '../blocks/explanation.js';
import { callTag, prepare } from '../playwright/calls.js';
import type { VideoLocator } from '../playwright/calls.js';
import type { Driver } from '../playwright/native-video.js';
import { LAYERS } from '../render/layers/index.js';
import { DEFAULT_VIEW } from '../render/view.js';
import type { View } from '../render/view.js';

export type { Block, BlockData } from '../blocks/block-data.js';
export type { Explanation } from '../blocks/explanation.js';
export { MvVideoError } from '../base/errors.js';
export type { View } from '../render/view.js';
export type { VideoLocator } from '../playwright/calls.js';
export type { PlaybackLimits } from '../playwright/healthy-playback.js';
export type { QualityLimits } from '../playwright/quality.js';
export type { MediaInput } from '../demux/types.js';
export { matchers } from '../playwright/matchers.js';

/** The settings of a view that change the picture itself, which in a `<video>` is the browser's. */
const PICTURE_SETTINGS = ['zoom', 'centre', 'plane', 'stage'] as const;

/**
 * Lets the helpers read a `<video>` whose player uses Media Source, such as hls.js. Call it with a Playwright page or
 * context, before the page loads.
 */
export async function recordMediaSource(page: { addInitScript(script: string): Promise<unknown> }): Promise<void> {
  await page.addInitScript(`(${installRecorder})()`);
}

/** Waits until the video has loaded, any seek has ended, and the picture is on screen with all that the view asks for. */
export async function waitUntilPainted(video: VideoLocator): Promise<void> {
  await prepare(video);
  await callTag(video, 'whenPainted');
  await video.evaluate(async () => {
    // A new size is observed, and painted, at the end of a frame.
    for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame);
  });
}

/** Pauses on a picture, counted from 0 in display order, and waits until it is painted. Rejects if there is none. */
export async function goToFrame(video: VideoLocator, index: number): Promise<void> {
  await prepare(video);
  await callTag(video, 'pause');
  await callTag(video, 'seekToFrame', [index]);
  const [shown, count] = await video.evaluate((element: Element) => {
    const driver: Driver = Reflect.get(element, Symbol.for('mv-video.driver')) ?? element;
    return [driver.frameIndex, driver.frameCount];
  });
  if (shown !== index) throw new RangeError(`Picture ${shown} shows instead of ${index}. The video has ${count}.`);
  await waitUntilPainted(video);
}

/** Pauses at a time in seconds, and waits until its picture is painted. Rejects if the video has no such time. */
export async function goToTime(video: VideoLocator, seconds: number): Promise<void> {
  if (!Number.isFinite(seconds) || seconds < 0) throw new RangeError(`A time is seconds from 0, not ${seconds}.`);
  await prepare(video);
  await callTag(video, 'pause');
  await callTag(video, 'whenPainted');
  const duration = await video.evaluate((element: HTMLVideoElement, time: number) => {
    if (time <= element.duration) element.currentTime = time;
    return element.duration;
  }, seconds);
  if (seconds > duration) throw new RangeError(`There is no picture at ${seconds} s. The video lasts ${duration} s.`);
  await waitUntilPainted(video);
}

/** Shows these layers and no others, and waits until they are painted. Rejects if they cannot be drawn. */
export function setLayers(video: VideoLocator, layers: string | readonly string[]): Promise<void> {
  return setView(video, { layers: typeof layers === 'string' ? (layers.match(/[^\s,]+/g) ?? []) : layers });
}

/** Changes the zoom, opacities, plane or other settings of the view, and waits until that is painted. */
export async function setView(video: VideoLocator, changes: Partial<View>): Promise<void> {
  const names = LAYERS.map(({ name }) => name);
  const unknown = [...(changes.layers ?? []), ...Object.keys(changes.opacity ?? {})].find(
    (name) => !names.includes(name),
  );
  if (unknown !== undefined) throw new RangeError(`There is no layer "${unknown}". There are ${names.join(', ')}.`);
  const fixed = PICTURE_SETTINGS.find((name) => (changes[name] ?? DEFAULT_VIEW[name]) !== DEFAULT_VIEW[name]);
  if ((await prepare(video)) === 'native' && fixed)
    throw new RangeError(`The browser draws a <video> itself, so its ${fixed} cannot be set. Use an <mv-video>.`);
  await video.evaluate((element: Element, given: Partial<View>) => {
    const driver: Driver = Reflect.get(element, Symbol.for('mv-video.driver')) ?? element;
    driver.view = given;
  }, changes);
  // Without block data the player shows the bare picture, and a screenshot of that would pass for the overlays.
  if (changes.layers?.length || (changes.stage ?? 'output') !== 'output') await callTag(video, 'getBlocks');
  await waitUntilPainted(video);
}

/** The shown picture's block data, to read in the test. */
export async function getBlocks(video: VideoLocator): Promise<BlockData> {
  await prepare(video);
  const json = await callTag<string>(video, 'getBlocks', [], 'tables');
  const { blocks, parts, transforms, transformHeights, ...facts } = JSON.parse(json);
  return new BlockData({
    ...facts,
    blocks: new Int32Array(blocks),
    parts: new Int32Array(parts),
    transforms: new Int32Array(transforms),
    ...(transformHeights && { transformHeights: new Int32Array(transformHeights) }),
  });
}

/** How the block at a luma position of the shown picture was derived. */
export async function explain(video: VideoLocator, x: number, y: number): Promise<Explanation | undefined> {
  await prepare(video);
  return callTag(video, 'explain', [x, y], 'value');
}
