import { messageOf } from '../base/errors.js';
import { Throttle } from '../base/pacing.js';
import { isAbort } from '../base/waiting.js';
import { statisticsOf } from '../blocks/statistics.js';
import { DEFAULT_VIEW } from '../render/view.js';
import { Cursor } from './cursor.js';
import { markOf, partSpanAt } from './marks.js';
import { exportFile, toDataUrl } from './exports.js';
import { Pinning } from './pinning.js';
import { stateOf } from './player-state.js';
import type { BoxPoint, Findings, InspectorPort, InspectorReport, InspectorRequest, Topic } from './protocol.js';
import { StreamWatch } from './stream-watch.js';
import type { ShownPicture, Subject, SubjectSource } from './subject.js';

const DECODE_TIMES_KEPT = 30;
/** The queue fills without any event. */
const STATE_INTERVAL_MS = 250;

type Listener = (report: InspectorReport) => void;

/** A way to inspect a subject. Nothing runs until it has a listener. */
export function portTo(subject: Subject): InspectorPort {
  const listeners = new Set<Listener>();
  const tell: Listener = (report) => listeners.forEach((listener) => listener(report));
  let session: Session | undefined;
  return {
    send: (request) => void session?.carryOut(request),
    listen(listener) {
      listeners.add(listener);
      session?.close();
      session = new Session(subject, tell);
      return () => {
        if (!listeners.delete(listener) || listeners.size > 0) return;
        session?.close();
        session = undefined;
        // Without an inspector there would be no way back to the plain picture.
        const { zoom, centre, plane, stage } = DEFAULT_VIEW;
        if (!subject.video.inspect) subject.video.view = { zoom, centre, plane, stage };
      };
    },
  };
}

/** Reports what a subject shows, and carries out an inspector's requests. */
class Session {
  readonly #subject: Subject;
  readonly #tell: Listener;
  readonly #cursor: Cursor;
  readonly #stopWatching: () => void;
  readonly #timer = setInterval(() => this.#reportState(), STATE_INTERVAL_MS);
  readonly #jobs: Record<Topic, Throttle> = {
    statistics: new Throttle(250, () => this.#reportStatistics()),
    syntax: new Throttle(50, () => this.#reportSyntax()),
    mirror: new Throttle(80, () => this.#reportMirror()),
  };
  /** The JSON of what was last reported. */
  readonly #reported = new Map<string, string>();
  #topics: Topic[] = [];
  #source: SubjectSource | undefined;
  #stream!: StreamWatch;
  #pinning!: Pinning;
  #shown: ShownPicture | undefined;
  #decodeTimes: number[] = [];
  #marks = '[]';
  #syntaxIndex: number | undefined;
  #isClosed = false;

  constructor(subject: Subject, tell: Listener) {
    this.#subject = subject;
    this.#tell = (report) => (this.#isClosed ? undefined : tell(report));
    this.#cursor = new Cursor(subject);
    this.#stopWatching = subject.watch(() => this.#refresh());
    this.#refresh();
  }

  async carryOut(request: InspectorRequest): Promise<void> {
    try {
      await this.#obey(request);
    } catch (error) {
      const message = messageOf(error);
      const isTold = message === this.#subject.source.failure;
      if (!isAbort(error) && !isTold) this.#subject.controls.notify(message);
    }
    this.#refresh();
  }

  close(): void {
    this.#isClosed = true;
    clearInterval(this.#timer);
    this.#stopWatching();
    this.#stream.close();
    this.#pinning.close();
    for (const job of Object.values(this.#jobs)) job.cancel();
    if (this.#marks !== '[]') this.#subject.video.view = { marks: [] };
  }

  async #obey(request: InspectorRequest): Promise<void> {
    const { video, screen, controls } = this.#subject;
    const [cursor, pinning] = [this.#cursor, this.#pinning];
    switch (request.type) {
      case 'control':
        return controls.carryOut(request.request);
      case 'view':
        // The earlier stages are there only for a still picture.
        if ((request.changes.stage ?? 'output') !== 'output') video.pause();
        return void (video.view = request.changes);
      case 'go-to':
        return video.seekToFrame(request.frameIndex);
      case 'watch':
        this.#topics = request.topics;
        return this.#request('statistics');
      case 'export':
        return this.#tell({ type: 'file', ...(await exportFile(this.#subject, request.format)) });
      case 'zoom':
        return this.#zoom(request.factor, request.at);
      case 'pan': {
        const { width, height } = screen.element.getBoundingClientRect();
        return void (video.view = screen.pannedBy(request.by.across * width, request.by.down * height));
      }
      case 'hover':
        return cursor.point(request.at);
      case 'hover-luma':
        return cursor.place(request.at);
      case 'move':
        cursor.move(request.right, request.down, pinning.position);
        return void (cursor.position && (video.view = screen.revealing(cursor.position)));
      case 'pin':
        return pinning.pin(
          (request.at ? cursor.lumaAt(request.at) : (cursor.position ?? cursor.lumaAt())) ?? undefined,
        );
      case 'pin-luma':
        return pinning.pin(cursor.inPicture(request));
      case 'unpin':
        return pinning.pin(undefined);
      case 'mark':
        return void (pinning.aspect = request.aspect);
      case 'jump':
        return pinning.jump(request.list, this.#stream);
      case 'jump-back':
        return pinning.jumpBack();
    }
  }

  #zoom(factor: number, at: BoxPoint | undefined): void {
    const { video, screen } = this.#subject;
    const zoomed = screen.zoomedBy(factor, at && this.#cursor.clientPointOf(at));
    const focus = at || zoomed.zoom === 1 ? undefined : (this.#cursor.position ?? this.#pinning.position);
    video.view = focus ? { zoom: zoomed.zoom, centre: { x: focus.x + 0.5, y: focus.y + 0.5 } } : zoomed;
  }

  #refresh(): void {
    if (this.#isClosed) return;
    const { source } = this.#subject;
    if (source !== this.#source) this.#takeUp(source);
    this.#stream.follow();
    this.#leaveMissingStage();
    if (this.#subject.picture !== this.#shown) this.#notePicture(this.#subject.picture);
    this.#reportState();
    this.#reportPlaces();
    this.#request('syntax');
    this.#request('mirror');
  }

  #takeUp(source: SubjectSource): void {
    this.#stream?.close();
    this.#pinning?.close();
    this.#source = source;
    this.#stream = new StreamWatch(this.#subject, this.#tell);
    this.#pinning = new Pinning(this.#subject, this.#cursor, () => this.#refresh());
    this.#decodeTimes = [];
    this.#syntaxIndex = undefined;
    this.#report({ statistics: null, syntax: null, mirror: null });
    source.requestBlocks();
  }

  /** Only a picture that we can decode again has earlier stages. */
  #leaveMissingStage(): void {
    const { video, source } = this.#subject;
    const { facts } = source;
    if (facts && !(facts.canReadAgain && facts.hasBlocks) && video.view.stage !== 'output')
      video.view = { stage: 'output' };
  }

  #notePicture(picture: ShownPicture | undefined): void {
    this.#shown = picture;
    const time = picture?.decodeTime;
    if (time !== undefined) this.#decodeTimes = [...this.#decodeTimes.slice(1 - DECODE_TIMES_KEPT), time];
    this.#request('statistics');
    if (picture && !picture.blocks) void this.#awaitBlocks(picture);
  }

  async #awaitBlocks(picture: ShownPicture): Promise<void> {
    try {
      await picture.whenBlocksKnown();
      if (!picture.blocks || picture !== this.#shown) return;
      this.#request('statistics');
      this.#refresh();
    } catch (error) {
      if (!isAbort(error)) this.#subject.controls.notify(messageOf(error));
    }
  }

  #reportState(): void {
    this.#report({ state: stateOf(this.#subject, this.#decodeTimes) });
  }

  #reportPlaces(): void {
    const { position } = this.#cursor;
    const hover = position && this.#cursor.probe(position);
    const pin = this.#pinning.read();
    this.#report({ hover, pin });
    const hovered = hover && (hover.block ? partSpanAt(hover.block, hover) : { ...hover, width: 1, height: 1 });
    const marks = [...(hovered ? [markOf('hovered', hovered)] : []), ...(pin ? this.#pinning.marks(pin) : [])];
    // Another inspector's marks stay until ours change.
    if (JSON.stringify(marks) === this.#marks) return;
    this.#marks = JSON.stringify(marks);
    this.#subject.video.view = { marks };
  }

  #request(topic: Topic): void {
    if (this.#topics.includes(topic)) this.#jobs[topic].request();
  }

  #reportStatistics(): void {
    const tables = this.#subject.picture?.blocks;
    this.#report({ statistics: tables ? statisticsOf(tables) : null });
  }

  async #reportSyntax(): Promise<void> {
    const { video, source } = this.#subject;
    const index = video.paused && source.loaded ? video.frameIndex : undefined;
    if (index === this.#syntaxIndex) return;
    this.#syntaxIndex = index;
    const syntax = index === undefined ? null : await this.#stream.syntaxOf(index);
    if (source === this.#source) this.#report({ syntax });
  }

  async #reportMirror(): Promise<void> {
    const { screen } = this.#subject;
    // The subject may lose its picture, or its GPU, at any moment. It reports that itself.
    this.#report({ mirror: await screen.snapshot({ asShown: true }).then(toDataUrl, () => null) });
  }

  #report(findings: Partial<Findings>): void {
    const news = Object.entries(findings)
      .map(([name, value]) => ({ name, value, json: JSON.stringify(value) }))
      .filter(({ name, json }) => json !== this.#reported.get(name));
    if (news.length === 0) return;
    for (const { name, json } of news) this.#reported.set(name, json);
    this.#tell({ type: 'findings', findings: Object.fromEntries(news.map(({ name, value }) => [name, value])) });
  }
}
