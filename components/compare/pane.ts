import { messageOf } from '../../src/base/errors.js';
import { isAbort } from '../../src/base/waiting.js';
import type { BlockData } from '../../src/blocks/block-data.js';
import type { PictureLayout } from '../../src/blocks/block-tables.js';
import { sourceOf } from '../../src/blocks/block-geometry.js';
import { explainerOf } from '../../src/codecs/registry.js';
import { markingOf, marksOf, partAt, probeBlocks } from '../../src/inspector/marks.js';
import type { Pin } from '../../src/inspector/protocol.js';
import type { Rect } from '../../src/picture/picture-format.js';
import { middleOf, place } from '../../src/render/geometry.js';
import type { Point, Size } from '../../src/render/geometry.js';
import type { Mark } from '../../src/render/view.js';
import { Lens } from '../../src/render/zoom.js';
import '../mv-video.js';
import type { ViewSide, ViewState } from './view-state.js';

/** One video of a comparison. It turns what the videos share into its own pictures and samples. */
export class Pane {
  readonly video = document.createElement('mv-video');
  side!: ViewSide;
  /** Of the picture on screen. */
  blocks: BlockData | undefined;
  pin: Pin | undefined;
  readonly #changed: () => void;
  /** Why the picture on screen has no blocks. */
  #lack: string | undefined;
  #shows = 0;
  #isSeeking = true;
  #pinnedPlace = '';

  constructor(changed: () => void) {
    this.#changed = changed;
    for (const type of ['resize', 'error']) this.video.addEventListener(type, changed);
  }

  /** Returns whether that is another video than before. */
  take(side: ViewSide): boolean {
    const { source } = side;
    const isNew = source !== this.side?.source;
    this.side = side;
    if (!isNew) return false;
    this.video.threads = side.threads ?? 0;
    if (typeof source === 'string') this.video.src = source;
    if (typeof source !== 'string' || this.video.srcObject)
      this.video.srcObject = typeof source === 'string' ? null : source;
    this.#pinnedPlace = '';
    return true;
  }

  /** Whether the picture that was last asked for is still on its way. */
  get isSeeking(): boolean {
    return this.#isSeeking;
  }

  get layout(): PictureLayout | undefined {
    return this.blocks?.tables.layout;
  }

  /** The part of its pictures that shows, once one has. */
  get visibleRect(): Rect | undefined {
    const { videoWidth: width, videoHeight: height, player } = this.video;
    const stated = player.resource.playback?.shown?.content.info?.format.visibleRect;
    return stated ?? (width > 0 ? { x: 0, y: 0, width, height } : undefined);
  }

  indexAt(position: number): number {
    return this.side.indices?.[position] ?? position;
  }

  async show(position: number): Promise<void> {
    const show = ++this.#shows;
    this.#isSeeking = true;
    let [blocks, lack]: [BlockData?, string?] = [];
    try {
      await this.video.seekToFrame(this.indexAt(position));
      blocks = await this.video.getBlocks();
    } catch (error) {
      lack = messageOf(error);
    }
    if (show !== this.#shows) return;
    [this.blocks, this.#lack, this.#isSeeking] = [blocks, lack, false];
    this.#changed();
  }

  /** Where the positions of a picture of `size` show in this pane, in CSS pixels. */
  lens(size: Size): Lens | undefined {
    const { videoWidth, videoHeight, clientWidth: width, clientHeight: height, player } = this.video;
    const facts = player.resource.playback?.facts;
    if (!facts || videoWidth === 0 || width === 0 || height === 0) return undefined;
    const { rotation, flip: mirrored } = facts;
    const ratio = (videoWidth / videoHeight) ** (rotation % 180 === 0 ? 1 : -1);
    const pixelAspectRatio = (ratio * size.height) / size.width;
    const shape = { visibleRect: { ...size, x: 0, y: 0 }, pixelAspectRatio, isField: false };
    const box = { width, height, pixelRatio: 1 };
    const fitting = { objectFit: 'contain', objectPosition: '50% 50%' };
    return new Lens(place(shape, { rotation, mirrored, pixelAspectRatio, ...box, ...fitting }), box);
  }

  /** The nearest zoom that its player shows. */
  limitZoom(zoom: number): number {
    const lens = this.visibleRect && this.lens(this.visibleRect);
    return lens?.zoomedBy({ zoom, centre: null }, 1).zoom ?? Math.max(1, zoom);
  }

  /** Looks at the picture as `state` says, and asks for the explanation of its pin if that is missing. */
  follow({ zoom, centre, layers, layout, pin }: ViewState, size: Size, isPlaying: boolean): void {
    void this.#explain(pin && this.#ownPoint({ x: pin.x + 0.5, y: pin.y + 0.5 }, size), isPlaying);
    // What is drawn over the pictures would become part of their difference.
    const drawn = layout === 'difference' ? { layers: [], marks: [] } : { layers, marks: this.#marks() };
    this.video.view = { ...drawn, zoom, centre: (centre && this.#ownPoint(centre, size)) ?? null };
  }

  /** Chooses the section of the explanation whose neighbours are marked. */
  mark(aspect: string): void {
    if (this.pin) this.pin = { ...this.pin, marked: aspect };
    this.#changed();
  }

  /** The place that the pinned part is predicted from, unless its picture is not among those compared. */
  referenceOf(list: 0 | 1, size: Size): { position: number; pin: Point } | undefined {
    const { pin, blocks, visibleRect: rect } = this;
    if (!pin?.block || !rect) return undefined;
    const part = partAt(pin.block, pin);
    const index = (list === 0 ? part.l0 : part.l1)?.refFrame;
    const source = sourceOf(part, list, pin.block, blocks?.tables.referenceLists, pin.layout?.referenceScales);
    if (index === undefined || !source) return undefined;
    const position = this.side.indices?.indexOf(index) ?? index;
    const { x, y } = middleOf(source.span);
    const shared = { x: ((x - rect.x) * size.width) / rect.width, y: ((y - rect.y) * size.height) / rect.height };
    return position < 0 ? undefined : { position, pin: shared };
  }

  #ownPoint({ x, y }: Point, size: Size): Point | undefined {
    const rect = this.visibleRect;
    return rect && { x: rect.x + (x * rect.width) / size.width, y: rect.y + (y * rect.height) / size.height };
  }

  #marks(): Mark[] {
    if (!this.pin?.block || this.#isSeeking) return [];
    return marksOf(this.pin);
  }

  async #explain(point: Point | undefined, isPlaying: boolean): Promise<void> {
    if (!point) return void ([this.pin, this.#pinnedPlace] = [undefined, '']);
    const [x, y] = [Math.floor(point.x), Math.floor(point.y)];
    const pinnedPlace = [this.#shows, x, y].join();
    if (this.#isSeeking || pinnedPlace === this.#pinnedPlace) return;
    this.#pinnedPlace = pinnedPlace;
    const { blocks } = this;
    const known = probeBlocks(blocks, x, y);
    const pin: Pin = { ...UNEXPLAINED, ...known, poc: blocks?.poc ?? null, problem: this.#lack ?? null };
    this.pin = pin;
    this.#changed();
    if (isPlaying || !blocks) return;
    const answer = await this.#answerAt(pin, blocks).catch((error) => ({
      problem: isAbort(error) ? null : messageOf(error),
    }));
    if (this.pin !== pin || this.#isSeeking) return;
    this.pin = { ...pin, ...answer };
    this.#changed();
  }

  async #answerAt({ x, y, stretch }: Pin, { tables: { layout } }: BlockData): Promise<Partial<Pin>> {
    const explanation = await this.video.explain(stretch?.codedX ?? x, y);
    if (!explanation) return { problem: 'No block was decoded at this position.' };
    const sections = (await explainerOf(layout)).sectionsOf(explanation, layout);
    return { explanation, sections, marked: markingOf(sections, undefined)?.aspect ?? null };
  }
}

const UNEXPLAINED = { samples: null, explanation: null, sections: null, marked: null, cameFrom: null };
