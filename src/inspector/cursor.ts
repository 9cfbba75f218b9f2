import { BlockData } from '../blocks/block-data.js';
import type { Rect } from '../picture/picture-format.js';
import type { Point } from '../render/geometry.js';
import { partSpanAt, probeBlocks } from './marks.js';
import type { BoxPoint, Probe } from './protocol.js';
import type { Subject } from './subject.js';

const MIDDLE: BoxPoint = { across: 0.5, down: 0.5 };
/** How far the keys move the cursor where there are no blocks. */
const PLAIN_STEP = 16;

/** The place on the picture that the pointer or the arrow keys have chosen. */
export class Cursor {
  readonly #subject: Subject;
  #pointer: BoxPoint | null = null;
  #keyed: Point | null = null;
  #blocks: BlockData | undefined;

  constructor(subject: Subject) {
    this.#subject = subject;
  }

  /** In luma samples. Under a pointer that stands still, it changes with the zoom. */
  get position(): Point | null {
    return this.#pointer ? this.lumaAt(this.#pointer) : this.#keyed;
  }

  point(at: BoxPoint | null): void {
    this.#pointer = at;
    this.#keyed = null;
  }

  /** For a pointer that is over another view of the picture. */
  place(luma: Point | null): void {
    this.#keyed = luma && this.#onShownField(this.inPicture(luma));
    this.#pointer = null;
  }

  /** The first move only brings the cursor up: at `start`, or else in the middle. */
  move(right: number, down: number, start: Point | undefined): void {
    const from = this.position ?? start;
    this.#keyed = from ? this.#onShownField(this.inPicture(this.#beyondPart(from, right, down))) : this.lumaAt(MIDDLE);
    this.#pointer = null;
  }

  lumaAt(at: BoxPoint = MIDDLE): Point | null {
    const { x, y } = this.clientPointOf(at);
    const luma = this.#subject.screen.lumaAt(x, y);
    return luma && this.#onShownField(this.inPicture(luma));
  }

  clientPointOf({ across, down }: BoxPoint): Point {
    const { x, y, width, height } = this.#subject.screen.element.getBoundingClientRect();
    return { x: x + across * width, y: y + down * height };
  }

  /** The nearest sample of the picture. */
  inPicture({ x, y }: Point): Point {
    const visible: Rect = this.#subject.picture?.format?.visibleRect ?? {
      x: 0,
      y: 0,
      width: Infinity,
      height: Infinity,
    };
    return { x: within(x, visible.x, visible.width), y: within(y, visible.y, visible.height) };
  }

  probe({ x, y }: Point): Probe {
    const tables = this.#subject.picture?.blocks;
    if (tables !== this.#blocks?.tables) this.#blocks = tables && new BlockData(tables);
    return { ...probeBlocks(this.#blocks, x, y), samples: this.#subject.screen.samplesAt(x, y) };
  }

  /** While the layers show one field alone, its lines take the place of the other's. */
  #onShownField({ x, y }: Point): Point {
    const { fields } = this.#subject.video.view;
    const field = fields === 'both' ? undefined : this.probe({ x, y }).block?.field;
    return { x, y: field && field !== fields ? y ^ 1 : y };
  }

  #beyondPart(from: Point, right: number, down: number): Point {
    const { rotation, mirrored } = this.#subject.screen.orientation;
    let step = { x: mirrored ? -right : right, y: down };
    for (let turned = 0; turned < rotation; turned += 90) step = { x: step.y, y: -step.x };
    const probe = this.probe(from);
    if (!probe.block) return { x: from.x + step.x * PLAIN_STEP, y: from.y + step.y * PLAIN_STEP };
    const { x, y, width, height } = partSpanAt(probe.block, probe);
    return { x: [x - 1, from.x, Math.ceil(x + width)][step.x + 1], y: [y - 1, from.y, y + height][step.y + 1] };
  }
}

function within(value: number, start: number, length: number): number {
  return Math.max(start, Math.min(Math.floor(value), start + length - 1));
}
