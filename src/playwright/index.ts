// Helpers for Playwright tests of pages with <mv-video>. They run in Node, and need no particular version of Playwright.

import type { MvVideo } from '../../components/mv-video.js';
import { BlockData } from '../blocks/block-data.js';
import type { Explanation } from '../blocks/explanation.js';
import { LAYERS } from '../render/layers/index.js';
import type { View } from '../render/view.js';

export type { Block, BlockData } from '../blocks/block-data.js';
export type { Explanation } from '../blocks/explanation.js';
export type { View } from '../render/view.js';

/** A Playwright `Locator` of one `<mv-video>`. */
export interface VideoLocator {
  /** Runs a function on the element, in the page. */
  // oxlint-disable-next-line typescript/no-explicit-any -- Playwright's own types for these change between versions.
  evaluate<Result>(run: (element: any, argument: any) => Result | Promise<Result>, argument?: any): Promise<Result>;
}

/** Waits until the video has loaded, any seek has ended, and the picture is on screen with all that the view asks for. */
export async function waitUntilPainted(video: VideoLocator): Promise<void> {
  await whenDefined(video);
  await video.evaluate(async (tag: MvVideo) => {
    await tag.whenPainted();
    // A new size is observed, and painted, at the end of a frame.
    for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame);
  });
}

/** Pauses on a picture, counted from 0 in display order, and waits until it is painted. Rejects if there is none. */
export async function goToFrame(video: VideoLocator, index: number): Promise<void> {
  await whenDefined(video);
  const [shown, count] = await video.evaluate(async (tag: MvVideo, wanted: number) => {
    tag.pause();
    await tag.seekToFrame(wanted);
    return [tag.frameIndex, tag.frameCount];
  }, index);
  if (shown !== index) throw new RangeError(`Picture ${shown} shows instead of ${index}. The video has ${count}.`);
  await waitUntilPainted(video);
}

/** Shows these layers and no others, and waits until they are painted. Rejects a name that is no layer's. */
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
  await waitUntilPainted(video);
}

/** The shown picture's block data, to read in the test. */
export async function getBlocks(video: VideoLocator): Promise<BlockData> {
  await whenDefined(video);
  // Playwright moves one string far quicker than a million numbers.
  const json = await video.evaluate(async (tag: MvVideo) =>
    JSON.stringify((await tag.getBlocks()).tables, (_, value) =>
      ArrayBuffer.isView(value) ? [...(value as Int32Array)] : value,
    ),
  );
  const { blocks, parts, transforms, ...facts } = JSON.parse(json);
  return new BlockData({
    ...facts,
    blocks: new Int32Array(blocks),
    parts: new Int32Array(parts),
    transforms: new Int32Array(transforms),
  });
}

/** How the block at a luma position of the shown picture was derived. */
export async function explain(video: VideoLocator, x: number, y: number): Promise<Explanation | undefined> {
  await whenDefined(video);
  return video.evaluate((tag: MvVideo, at: [number, number]) => tag.explain(...at), [x, y]);
}

async function whenDefined(video: VideoLocator): Promise<void> {
  await video.evaluate(async ({ localName }: Element) => {
    if (!localName.includes('-')) throw new TypeError(`The locator finds a <${localName}>, not an <mv-video>.`);
    await customElements.whenDefined(localName);
  });
}
