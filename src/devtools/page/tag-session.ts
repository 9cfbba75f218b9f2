import type { MvVideo } from '../../../components/mv-video.js';
import type { InspectorPort, InspectorReport, InspectorRequest } from '../../inspector/protocol.js';
import type { TagExchange } from '../wire.js';

/** The panel's line to an `<mv-video>`, which does all the work with the page's own copy of mv-video. */
export class TagSession {
  readonly leaseMs = 5000;
  readonly #port: Promise<InspectorPort>;
  readonly #reports: InspectorReport[] = [];
  #problem: string | undefined;
  #stop: (() => void) | undefined;
  #isClosed = false;

  constructor(video: MvVideo | undefined) {
    this.#port = this.#connect(video);
    this.#port.catch((error: Error) => (this.#problem = error.message));
  }

  exchange(requests: InspectorRequest[]): Omit<TagExchange, 'isNew'> {
    for (const request of requests) this.#port.then((port) => this.#isClosed || port.send(request)).catch(() => {});
    return { reports: this.#reports.splice(0), problem: this.#problem };
  }

  close(): void {
    this.#isClosed = true;
    this.#stop?.();
  }

  async #connect(video: MvVideo | undefined): Promise<InspectorPort> {
    const inspect = video && Reflect.get(video, Symbol.for('mv-video.inspect'));
    if (!inspect) throw new Error('The page has not loaded a version of mv-video with an inspector.');
    const port: InspectorPort = await inspect.call(video);
    if (!this.#isClosed) this.#stop = port.listen((report) => this.#reports.push(report));
    return port;
  }
}
