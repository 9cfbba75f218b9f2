import type { PictureLayout } from '../blocks/block-tables.js';
import type { InspectorPort, InspectorReport, InspectorRequest } from '../inspector/protocol.js';
import { callAgent, poll } from './inspected-page.js';
import type { ListedPlayer } from './inspected-page.js';

export const EXCHANGE_PAUSE_MS = 20;

export interface RemotePortEvents {
  /** The page ended the session while the panel was hidden. It takes a new port to go on. */
  expired(): void;
  failed(problem: string): void;
}

/** The port of a player in the inspected page. The page cannot call the panel, so the panel keeps asking. */
export class RemotePort implements InspectorPort {
  /** The latest that the player has reported. */
  layout: PictureLayout | undefined;
  readonly #listeners = new Set<(report: InspectorReport) => void>();
  readonly #requests: InspectorRequest[] = [];
  /** A page may not start a download of its own accord. */
  #wantedFiles = 0;
  #end: (() => void) | undefined;

  constructor(
    readonly player: ListedPlayer,
    private readonly events: RemotePortEvents,
  ) {}

  send(request: InspectorRequest): void {
    if (request.type === 'export') this.#wantedFiles++;
    this.#requests.push(request);
  }

  listen(listener: (report: InspectorReport) => void): () => void {
    this.#listeners.add(listener);
    this.#end ??= this.#begin();
    return () => {
      this.#listeners.delete(listener);
      if (this.#listeners.size > 0) return;
      this.#end?.();
      this.#end = undefined;
    };
  }

  #begin(): () => void {
    const { frame, id } = this.player;
    const session = crypto.randomUUID();
    let hasBegun = false;
    const stopPolling = poll(EXCHANGE_PAUSE_MS, async () => {
      const exchange = await callAgent(frame, 'exchange', id, session, this.#requests.splice(0));
      if (!exchange || this.#end !== end) return;
      if (exchange.isNew && hasBegun) return this.events.expired();
      if (exchange.problem) return this.events.failed(exchange.problem);
      hasBegun = true;
      for (const report of exchange.reports) {
        if (report.type === 'file' && this.#wantedFiles === 0) continue;
        if (report.type === 'file') this.#wantedFiles--;
        if (report.type === 'findings') this.layout = report.findings.state?.controls.layout ?? this.layout;
        for (const listener of this.#listeners) listener(report);
      }
    });
    const end = (): void => {
      stopPolling();
      void callAgent(frame, 'end', session);
    };
    return end;
  }
}
