import { Throttle } from '../base/pacing.js';
import { statisticsOf } from '../blocks/statistics.js';
import type { Resource } from '../player/resource.js';
import { DEFAULT_VIEW } from '../render/view.js';
import type { DecodedPicture } from '../worker/protocol.js';
import { Cursor } from './cursor.js';
import { markOf, partSpanAt } from './explanation-marks.js';
import { exportFile, toDataUrl } from './exports.js';
import { Pinning } from './pinning.js';
import { stateOf } from './player-state.js';
import type { BoxPoint, Findings, InspectorPort, InspectorReport, InspectorRequest, Topic } from './protocol.js';
import { StreamWatch } from './stream-watch.js';
import { shownPicture } from './subject.js';
import type { Subject } from './subject.js';

const DECODE_TIMES_KEPT = 30;
/** The queue fills without any event. */
const STATE_INTERVAL_MS = 250;

type Listener = (report: InspectorReport) => void;

/** A way to inspect an element. Nothing runs until it has a listener. */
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
        session!.close();
        session = undefined;
        // Without an inspector there would be no way back to the plain picture.
        const { zoom, centre, plane, stage } = DEFAULT_VIEW;
        if (!subject.video.inspect) subject.video.view = { zoom, centre, plane, stage };
      };
    },
  };
}

/** Reports what a player shows, and carries out an inspector's requests. */
class Session {
  readonly #subject: Subject;
  readonly #tell: Listener;
  readonly #cursor: Cursor;
  readonly #controller = { hostUpdated: (): void => this.#refresh() };
  readonly #timer = setInterval(() => this.#reportState(), STATE_INTERVAL_MS);
  readonly #jobs: Record<Topic, Throttle> = {
    statistics: new Throttle(250, () => this.#reportStatistics()),
    syntax: new Throttle(50, () => this.#reportSyntax()),
    mirror: new Throttle(80, () => this.#reportMirror()),
  };
  /** The JSON of what was last reported. */
  readonly #reported = new Map<string, string>();
  #topics: Topic[] = [];
  #resource: Resource | undefined;
  #retryCount = 0;
  #stream!: StreamWatch;
  #pinning!: Pinning;
  #shown: DecodedPicture | undefined;
  #decodeTimes: number[] = [];
  #marks = '[]';
  #syntaxIndex: number | undefined;
  #isClosed = false;

  constructor(subject: Subject, tell: Listener) {
    this.#subject = subject;
    this.#tell = (report) => (this.#isClosed ? undefined : tell(report));
    this.#cursor = new Cursor(subject);
    subject.video.addController(this.#controller);
    this.#refresh();
  }

  async carryOut(request: InspectorRequest): Promise<void> {
    try {
      await this.#obey(request);
    } catch (error) {
      const { name, message } = error as Error;
      const isTold = message === this.#subject.player.resource.failure?.cause.message;
      if (name !== 'AbortError' && !isTold) this.#subject.controls.notify(message);
    }
    this.#refresh();
  }

  close(): void {
    this.#isClosed = true;
    clearInterval(this.#timer);
    this.#subject.video.removeController(this.#controller);
    this.#stream.close();
    this.#pinning.close();
    for (const job of Object.values(this.#jobs)) job.cancel();
    if (this.#marks !== '[]') this.#subject.video.view = { marks: [] };
  }

  async #obey(request: InspectorRequest): Promise<void> {
    const { video, renderer, controls } = this.#subject;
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
        const { width, height } = renderer.element.getBoundingClientRect();
        return void (video.view = renderer.pannedBy(request.by.across * width, request.by.down * height));
      }
      case 'hover':
        return cursor.point(request.at);
      case 'move':
        cursor.move(request.right, request.down, pinning.position);
        return void (cursor.position && (video.view = renderer.revealing(cursor.position)));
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
    const { video, renderer } = this.#subject;
    const zoomed = renderer.zoomedBy(factor, at && this.#cursor.clientPointOf(at));
    const focus = at || zoomed.zoom === 1 ? undefined : (this.#cursor.position ?? this.#pinning.position);
    video.view = focus ? { zoom: zoomed.zoom, centre: { x: focus.x + 0.5, y: focus.y + 0.5 } } : zoomed;
  }

  #refresh(): void {
    if (this.#isClosed) return;
    const { resource } = this.#subject.player;
    if (resource !== this.#resource || resource.retryCount !== this.#retryCount) this.#takeUp(resource);
    this.#stream.follow();
    this.#leaveMissingStage();
    if (resource.playback?.shown !== this.#shown) this.#notePicture(resource.playback?.shown);
    this.#reportState();
    this.#reportPlaces();
    this.#request('syntax');
    this.#request('mirror');
  }

  #takeUp(resource: Resource): void {
    this.#stream?.close();
    this.#pinning?.close();
    this.#resource = resource;
    this.#retryCount = resource.retryCount;
    this.#stream = new StreamWatch(this.#subject, this.#tell);
    this.#pinning = new Pinning(this.#subject, this.#cursor, () => this.#refresh());
    this.#decodeTimes = [];
    this.#syntaxIndex = undefined;
    this.#report({ statistics: null, syntax: null, mirror: null });
    resource.analysed = true;
    this.#subject.player.update();
  }

  /** Only a picture that we can decode again has earlier stages. */
  #leaveMissingStage(): void {
    const { video, player } = this.#subject;
    const facts = player.resource.playback?.facts;
    if (facts && !(facts.canReadAgain && facts.hasBlocks) && video.view.stage !== 'output')
      video.view = { stage: 'output' };
  }

  #notePicture(shown: DecodedPicture | undefined): void {
    this.#shown = shown;
    const picture = shownPicture(this.#subject);
    const time = picture?.trace ? undefined : picture?.info.decodeTime;
    if (time !== undefined) this.#decodeTimes = [...this.#decodeTimes.slice(1 - DECODE_TIMES_KEPT), time];
    this.#request('statistics');
    if (shown && !picture?.blocks) void this.#awaitBlocks(shown);
  }

  /** After a seek, block data may have to wait for its order counts. */
  async #awaitBlocks(shown: DecodedPicture): Promise<void> {
    const { player, controls } = this.#subject;
    try {
      if (!(await player.resource.playback?.counts.blocksOf(shown)) || shown !== this.#shown) return;
      this.#request('statistics');
      this.#refresh();
    } catch (error) {
      const { name, message } = error as Error;
      if (name !== 'AbortError') controls.notify(message);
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
    const hovered =
      hover && (hover.block ? partSpanAt(hover.block, hover.x, hover.y) : { ...hover, width: 1, height: 1 });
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
    const tables = shownPicture(this.#subject)?.blocks;
    this.#report({ statistics: tables ? statisticsOf(tables) : null });
  }

  async #reportSyntax(): Promise<void> {
    const { video, player } = this.#subject;
    const { resource } = player;
    const index = video.paused && resource.loaded ? video.frameIndex : undefined;
    if (index === this.#syntaxIndex) return;
    this.#syntaxIndex = index;
    const syntax = index === undefined ? null : await this.#stream.syntaxOf(index);
    if (resource === this.#resource) this.#report({ syntax });
  }

  async #reportMirror(): Promise<void> {
    const { renderer } = this.#subject;
    // The player may lose its picture, or its GPU, at any moment. It reports that itself.
    this.#report({ mirror: await renderer.snapshot({ asShown: true }).then(toDataUrl, () => null) });
  }

  #report(findings: Partial<Findings>): void {
    const news = Object.entries(findings).filter(([name, value]) => {
      const json = JSON.stringify(value);
      return json !== this.#reported.get(name) && this.#reported.set(name, json);
    });
    if (news.length > 0) this.#tell({ type: 'findings', findings: Object.fromEntries(news) });
  }
}
