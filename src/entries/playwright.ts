// Helpers for Playwright tests of pages with <mv-video>. They run in Node, and need no particular version of Playwright.

import type { MvVideo } from '../../components/mv-video.js';
import { BlockData } from '../blocks/block-data.js';
import type { Explanation } from '../blocks/explanation.js';
import { LAYERS } from '../render/layers/index.js';
import type { View } from '../render/view.js';
import { callTag, whenDefined } from './playwright-calls.js';
import type { VideoLocator } from './playwright-calls.js';

export type { Block, BlockData } from '../blocks/block-data.js';
export type { Explanation } from '../blocks/explanation.js';
export { MvVideoError } from '../base/errors.js';
export type { View } from '../render/view.js';
export type { VideoLocator } from './playwright-calls.js';

/** Waits until the video has loaded, any seek has ended, and the picture is on screen with all that the view asks for. */
export async function waitUntilPainted(video: VideoLocator): Promise<void> {
  await whenDefined(video);
  await callTag(video, 'whenPainted');
  await video.evaluate(async () => {
    // A new size is observed, and painted, at the end of a frame.
    for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame);
  });
}

/** Pauses on a picture, counted from 0 in display order, and waits until it is painted. Rejects if there is none. */
export async function goToFrame(video: VideoLocator, index: number): Promise<void> {
  await whenDefined(video);
  await callTag(video, 'pause');
  await callTag(video, 'seekToFrame', [index]);
  const [shown, count] = await video.evaluate((tag: MvVideo) => [tag.frameIndex, tag.frameCount]);
  if (shown !== index) throw new RangeError(`Picture ${shown} shows instead of ${index}. The video has ${count}.`);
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
  await whenDefined(video);
  await video.evaluate((tag: MvVideo, given: Partial<View>) => void (tag.view = given), changes);
  // Without block data the player shows the bare picture, and a screenshot of that would pass for the overlays.
  if (changes.layers?.length || (changes.stage ?? 'output') !== 'output') await callTag(video, 'getBlocks');
  await waitUntilPainted(video);
}

/** The shown picture's block data, to read in the test. */
export async function getBlocks(video: VideoLocator): Promise<BlockData> {
  await whenDefined(video);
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
  await whenDefined(video);
  return callTag(video, 'explain', [x, y], 'value');
}
