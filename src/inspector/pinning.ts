import { Throttle } from '../base/pacing.js';
import { isAbort } from '../base/waiting.js';
import { onField, sourceOf } from '../blocks/block-geometry.js';
import type { Explanation } from '../blocks/explanation.js';
import type { Section } from '../blocks/sections.js';
import { codedColumn } from '../blocks/units.js';
import { explainerOf } from '../codecs/registry.js';
import type { Point } from '../render/geometry.js';
import type { Mark } from '../render/view.js';
import type { Cursor } from './cursor.js';
import { markingOf, markOf, marksOf, partAt } from './marks.js';
import type { Pin } from './protocol.js';
import type { StreamWatch } from './stream-watch.js';
import type { Subject } from './subject.js';

/** Tracing holds up the next step, so a run of steps gets a rest between traces. */
const TRACE_REST_MS = 100;

interface Place extends Point {
  frameIndex: number;
}

interface Answer {
  place: Place;
  explanation?: Explanation;
  sections?: Section[];
  problem?: string;
}

/** The pinned position, its explanation, and the trail of jumps that led to it. */
export class Pinning {
  position: Point | undefined;
  aspect: string | undefined;
  readonly #subject: Subject;
  readonly #cursor: Cursor;
  readonly #changed: () => void;
  readonly #tracing = new Throttle(TRACE_REST_MS, () => this.#explain());
  #answer: Answer | undefined;
  #jumps: { from: Place; to: number; area: Mark }[] = [];

  constructor(subject: Subject, cursor: Cursor, changed: () => void) {
    this.#subject = subject;
    this.#cursor = cursor;
    this.#changed = changed;
  }

  pin(position: Point | undefined): void {
    this.position = position;
    if (position) this.#subject.video.pause();
    else this.#jumps = [];
  }

  /** What is known now. The explanation is asked for if it is missing, and `changed` is called when it is there. */
  read(): Pin | null {
    const place = this.#place;
    if (!place) return null;
    const { explanation, sections, problem } = (isSame(this.#answer?.place, place) && this.#answer) || {};
    if (!explanation && !problem) this.#tracing.request();
    const tables = this.#subject.picture?.blocks;
    return {
      ...this.#cursor.probe(place),
      poc: explanation?.poc ?? tables?.poc ?? null,
      ...(explanation && { block: explanation.block }),
      explanation: explanation ?? null,
      sections: sections ?? null,
      problem: problem ?? null,
      marked: markingOf(sections ?? [], this.aspect)?.aspect ?? null,
      cameFrom: this.#arrival?.from.frameIndex ?? null,
    };
  }

  marks(pin: Pin): Mark[] {
    const arrival = this.#arrival;
    return [...marksOf(pin), ...(arrival ? [arrival.area] : [])];
  }

  /** Shows the picture that the pinned part refers to, and pins the middle of the area that it copies. */
  async jump(list: 0 | 1, stream: StreamWatch): Promise<void> {
    const [from, pin] = [this.#place, this.read()];
    const part = pin?.block && partAt(pin.block, pin);
    if (!from || !pin?.block || !part) return;
    const source = sourceOf(
      part,
      list,
      pin.block,
      this.#subject.picture?.blocks?.referenceLists,
      pin.layout?.referenceScales,
    );
    if (!source) return;
    const to = await stream.referenceOf(from.frameIndex, source.poc - pin.poc!);
    if (!isSame(this.#place, from)) return;
    if (to === undefined)
      throw new Error('The referenced picture is not shown in this video, or the timeline does not reach it.');
    const area = markOf('reference', source.span, source.field ? `source, ${source.field} field` : 'source');
    if (!this.#arrival) this.#jumps = [];
    this.#jumps.push({ from, to, area });
    const middle = { x: area.x + area.width / 2, y: area.y + area.height / 2 };
    // A reference of another size has other bounds than this picture.
    const { x, y } = pin.layout?.referenceScales ? middle : this.#cursor.inPicture(middle);
    await this.#goTo({ frameIndex: to, x, y: onField(y, source) });
  }

  async jumpBack(): Promise<void> {
    if (this.#arrival) await this.#goTo(this.#jumps.pop()!.from);
  }

  close(): void {
    this.position = undefined;
    this.#tracing.cancel();
  }

  get #place(): Place | undefined {
    return this.position && { ...this.position, frameIndex: this.#subject.video.frameIndex };
  }

  get #arrival(): { from: Place; area: Mark } | undefined {
    const jump = this.#jumps.at(-1);
    return jump?.to === this.#subject.video.frameIndex ? jump : undefined;
  }

  async #goTo(place: Place): Promise<void> {
    const { video, screen } = this.#subject;
    video.pause();
    await video.seekToFrame(place.frameIndex);
    // The user may have let go meanwhile.
    if (!this.position) return;
    this.position = this.#cursor.inPicture(place);
    video.view = screen.revealing(this.position);
  }

  async #explain(): Promise<void> {
    const { video } = this.#subject;
    const place = this.#place;
    // The end of a seek, like a pause, leads here again.
    if (!place || !video.paused || video.seeking || isSame(this.#answer?.place, place)) return;
    try {
      const answer = await this.#answerAt(place);
      if (place.frameIndex === video.frameIndex) this.#answer = answer;
    } catch (error) {
      if (isAbort(error)) return;
      this.#answer = { place, problem: (error as Error).message };
    }
    this.#changed();
  }

  async #answerAt(place: Place): Promise<Answer> {
    const { video } = this.#subject;
    let explanation = await video.explain(place.x, place.y);
    const { tables } = await video.getBlocks();
    const { layout } = tables;
    // The tables may come only with the trace, and so cannot be asked first.
    if (tables.upscaledWidth) explanation = await video.explain(codedColumn(place.x, tables), place.y);
    if (!explanation) return { place, problem: 'No block was decoded at this position.' };
    return { place, explanation, sections: (await explainerOf(layout)).sectionsOf(explanation, layout) };
  }
}

function isSame(a: Place | undefined, b: Place): boolean {
  return a?.frameIndex === b.frameIndex && a.x === b.x && a.y === b.y;
}
