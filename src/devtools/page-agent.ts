// What the panel runs in the inspected page. DevTools evaluates it there, so the panel needs no permissions.

import type { MvVideo } from '../../components/mv-video.js';
import type { InspectorPort, InspectorReport, InspectorRequest } from '../inspector/protocol.js';

export interface PlayerSummary {
  /** No other element has it, not even after a reload. */
  id: string;
  /** Such as `mv-video#intro`. */
  selector: string;
  source: string;
  width: number;
  height: number;
  state: string;
  overlay: string;
}

export interface Exchange {
  reports: InspectorReport[];
  /** The session has just begun, and will report everything anew. */
  isNew: boolean;
  problem?: string;
}

export interface PageAgent {
  list(): PlayerSummary[];
  element(id: string): MvVideo | undefined;
  setOverlay(id: string, overlay: string): void;
  /** Opens the session if need be. Unless this is called again soon, the session ends. */
  exchange(id: string, session: string, requests: InspectorRequest[]): Exchange;
  end(session: string): void;
}

interface Session {
  port: Promise<InspectorPort>;
  reports: InspectorReport[];
  problem?: string;
  stop?: () => void;
  expiry?: ReturnType<typeof setTimeout>;
}

/** Its source text is sent to the page, so it must use nothing from outside itself. */
export function createPageAgent(): PageAgent {
  /** A page is not told when DevTools closes. */
  const leaseMilliseconds = 5000;
  const prefix = Math.random().toString(36).slice(2);
  const ids = new WeakMap<MvVideo, string>();
  const sessions = new Map<string, Session>();
  let elements = new Map<string, WeakRef<MvVideo>>();
  let count = 0;

  function* playersIn(root: Document | ShadowRoot): Iterable<MvVideo> {
    for (const element of root.querySelectorAll('*')) {
      const inner = element.shadowRoot ?? (element as HTMLIFrameElement).contentDocument;
      if (element.localName === 'mv-video') yield element as MvVideo;
      else if (inner) yield* playersIn(inner);
    }
  }

  function stateOf(video: MvVideo): string {
    if (!video.matches(':defined')) return 'mv-video is not loaded';
    if (video.error) return 'failed';
    if (video.readyState === 0) return 'not loaded';
    return video.paused ? 'paused' : 'playing';
  }

  function summarise(video: MvVideo): PlayerSummary {
    if (!ids.has(video)) ids.set(video, `${prefix}-${count++}`);
    const id = ids.get(video)!;
    const { srcObject } = video;
    elements.set(id, new WeakRef(video));
    return {
      id,
      selector: `mv-video${video.id && `#${video.id}`}`,
      source: srcObject ? ((srcObject as File).name ?? 'srcObject') : (video.getAttribute('src') ?? '').slice(0, 2000),
      width: video.videoWidth ?? 0,
      height: video.videoHeight ?? 0,
      state: stateOf(video),
      overlay: video.getAttribute('overlay') ?? '',
    };
  }

  function open(video: MvVideo | undefined, name: string): Session {
    const connect = async (): Promise<InspectorPort> => {
      const inspect = video && Reflect.get(video, Symbol.for('mv-video.inspect'));
      if (!inspect) throw new Error('The page has not loaded a version of mv-video with an inspector.');
      const port: InspectorPort = await inspect.call(video);
      if (sessions.get(name) === session) session.stop = port.listen((report) => session.reports.push(report));
      return port;
    };
    const session: Session = { port: connect(), reports: [] };
    session.port.catch((error: Error) => (session.problem = error.message));
    sessions.set(name, session);
    return session;
  }

  const agent: PageAgent = {
    list() {
      elements = new Map();
      // A frame that its parent can look into is listed there.
      return globalThis.frameElement ? [] : Array.from(playersIn(document), summarise);
    },
    element: (id) => elements.get(id)?.deref(),
    setOverlay: (id, overlay) => agent.element(id)?.setAttribute('overlay', overlay),
    exchange(id, name, requests) {
      const isNew = !sessions.has(name);
      const session = sessions.get(name) ?? open(agent.element(id), name);
      clearTimeout(session.expiry);
      session.expiry = setTimeout(() => agent.end(name), leaseMilliseconds);
      for (const request of requests) session.port.then((port) => session.stop && port.send(request)).catch(() => {});
      return { reports: session.reports.splice(0), isNew, problem: session.problem };
    },
    end(name) {
      const session = sessions.get(name);
      sessions.delete(name);
      clearTimeout(session?.expiry);
      session?.stop?.();
      if (session) session.stop = undefined;
    },
  };
  return agent;
}
