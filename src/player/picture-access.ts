// Going to single pictures, and reading the one that is shown.

import { BlockData } from '../blocks/block-data.js';
import { codecNamed, explainerOf } from '../codecs/registry.js';
import type { Explain } from '../picture/explainer.js';
import type { Explanation } from '../blocks/explanation.js';
import { MvVideoError } from '../base/errors.js';
import { blocksOf, traceOf } from '../worker/protocol.js';
import type { DecodedPicture, Target } from '../worker/protocol.js';
import { noBlocksError } from './decoding-needs.js';
import type { Showing } from './playback-state.js';
import type { Playback } from './playback.js';
import type { Player } from './player.js';
import { newSourceError } from './resource.js';
import type { Resource } from './resource.js';

const openTraces = new WeakMap<DecodedPicture, Explain>();

/** Resolves once the source has loaded and no picture is on its way. */
export async function settle(player: Player): Promise<void> {
  // Between two advances, the player may have been taken out of the page.
  for (player.wake(); !player.resource.loaded || player.resource.playback?.target; player.wake()) {
    await player.nextAdvance();
  }
}

/** Even an `await` that has nothing to wait for lets the caller's script go on, and change the source. */
function showingOf(player: Player, resource: Resource): Showing & { playback: Playback } {
  const { playback } = resource;
  if (resource !== player.resource || !playback?.showing) throw newSourceError();
  return { playback, ...playback.showing };
}

/** While playing, a layer that was just switched on has to wait for the first picture with block data. */
export async function whenPainted(player: Player, hasLayers: () => boolean): Promise<void> {
  const { resource } = player;
  for (;;) {
    await settle(player);
    const { shown, facts, playback } = showingOf(player, resource);
    if (blocksOf(shown) || !facts.hasBlocks || playback.rate === 0 || !hasLayers()) return;
    await player.nextAdvance();
  }
}

export async function seekToFrame(player: Player, index: number): Promise<void> {
  requireNumber(index, 'seekToFrame');
  await goTo(player, { index: Math.max(0, Math.floor(index)) });
}

/** Counts from the picture that is being sought, so that quick steps add up. */
export async function step(player: Player, delta: number): Promise<void> {
  requireNumber(delta, 'step');
  player.pause();
  const { position } = player.resource;
  await goTo(player, { ...position, steps: [...(position.steps ?? []), Math.trunc(delta)] });
}

/** Seeks before it waits for anything, so that the last call wins. */
async function goTo(player: Player, target: Target): Promise<void> {
  const { resource } = player;
  player.seek(target);
  if (resource.seeking) await player.nextAdvance();
  if (!resource.loaded || resource.playback?.target) await settle(player);
  if (!showingOf(player, resource).facts.canSeek) {
    throw new DOMException('A live source cannot be sought.', 'NotSupportedError');
  }
}

export async function getBlocks(player: Player): Promise<BlockData> {
  const { resource } = player;
  resource.analysed = true;
  for (;;) {
    await settle(player);
    const { shown, facts, playback } = showingOf(player, resource);
    // Without block data nothing is waited for, so that no advance is missed.
    const blocks = blocksOf(shown) && (await playback.counts.blocksOf(shown));
    if (blocks) return new BlockData(blocks);
    if (!facts.hasBlocks) throw noBlocksError(facts);
    if (player.paused && !facts.canReadAgain) {
      throw new DOMException('This live picture was decoded without block data. Play on first.', 'InvalidStateError');
    }
    await player.nextAdvance();
  }
}

export async function explain(player: Player, x: number, y: number): Promise<Explanation | undefined> {
  if (!Number.isFinite(x) || !Number.isFinite(y)) throw new TypeError('explain takes two numbers, x and y.');
  const { resource } = player;
  const picture = await tracedPicture(player);
  const [blocks, trace] = [await resource.playback?.counts.blocksOf(picture), traceOf(picture)];
  const format = picture.content.info?.format;
  if (!blocks || !trace || !format) {
    throw new MvVideoError('damaged-stream', 'This picture could not be decoded again. Try another one.');
  }
  const explainer = await explainerOf(blocks.layout);
  const explainAt = openTraces.get(picture) ?? explainer.read(new BlockData(blocks), { format, ...trace });
  openTraces.set(picture, explainAt);
  return explainAt(Math.floor(x), Math.floor(y));
}

async function tracedPicture(player: Player): Promise<DecodedPicture> {
  const { resource } = player;
  resource.analysed = true;
  let traced: DecodedPicture | undefined;
  for (;;) {
    await settle(player);
    if (traced) return traced;
    const { playback, shown, facts } = showingOf(player, resource);
    if (traceOf(shown)) return shown;
    if (!facts.hasBlocks) throw noBlocksError(facts);
    const { explainer, title } = codecNamed(facts.codec);
    if (!explainer) throw new MvVideoError('unsupported-codec', `mv-video does not explain the blocks of ${title}.`);
    if (!facts.canReadAgain) {
      const message = 'A live picture cannot be decoded again to explain it. Open a recording of the stream.';
      throw new DOMException(message, 'NotSupportedError');
    }
    playback.traceShown((picture) => (traced = picture));
    if (playback.failure) throw playback.failure;
  }
}

function requireNumber(value: number, method: string): void {
  if (!Number.isFinite(value)) throw new TypeError(`${method} takes a number of pictures, not ${String(value)}.`);
}
