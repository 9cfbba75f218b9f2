// A player's connection to its worker, when the packets are in a store on the page's own thread.

import type { MvVideoError } from '../base/errors.js';
import type { PacketStore } from '../demux/appended/packet-store.js';
import { stateOf, StoreServer } from '../demux/appended/store-server.js';
import type { Connection, ConnectionListener } from '../player/connection.js';
import type { Command, DecodedPicture, MediaFacts } from '../worker/protocol.js';

/** How long a player waits for more packets before it makes do with the pictures that the decoder holds back. */
const PATIENCE_MS = 200;

export interface StorePlayer {
  connect(port: MessagePort, listener: ConnectionListener): Connection;
  /** Whether it lacks a picture that it should be showing. */
  isWaiting(): boolean;
  runStarted(): void;
}

export class StoreConnection implements Connection {
  readonly #store: PacketStore;
  readonly #listener: ConnectionListener;
  readonly #player: StorePlayer;
  readonly #server: StoreServer;
  readonly #worker: Connection;
  #facts: MediaFacts | undefined;
  #drainTimer: ReturnType<typeof setTimeout> | undefined;
  #isClosed = false;

  constructor(store: PacketStore, listener: ConnectionListener, player: StorePlayer) {
    this.#store = store;
    this.#listener = listener;
    this.#player = player;
    this.#server = new StoreServer(store);
    this.#worker = player.connect(this.#server.port, {
      report: (report) => this.#receive(report),
      error: listener.error,
    });
  }

  /** Whether the pictures or the sound of the current run have come to the end of the stream. */
  get hasMetEnd(): boolean {
    return this.#server.hasToldEnd;
  }

  send(command: Command): void {
    if (command.type === 'run') {
      this.#server.hasToldEnd = false;
      this.#player.runStarted();
    }
    // The clock is reported whenever the player starts or stops waiting.
    if (command.type === 'run' || command.type === 'clock') this.#drainUnlessFed();
    this.#worker.send(command);
  }

  /** The store is always up to date. */
  reopen(): void {}

  discard(picture: DecodedPicture): void {
    this.#worker.discard(picture);
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#drainTimer);
    this.#worker.close();
    this.#server.close();
  }

  fail(error: MvVideoError): void {
    this.#listener.error(error);
  }

  /** The worker's facts lag behind the store's. */
  announceFacts(): void {
    if (!this.#facts || this.#isClosed) return;
    const facts = { ...this.#facts, ...stateOf(this.#store), indexed: this.#store.hasEnded };
    this.#listener.report({ type: 'facts', facts });
  }

  #receive(report: Parameters<ConnectionListener['report']>[0]): void {
    if (report.type === 'facts') {
      this.#facts = report.facts;
      return this.announceFacts();
    }
    if (report.type === 'starved' || report.type === 'picture') this.#drainUnlessFed();
    this.#listener.report(report);
  }

  #drainUnlessFed(): void {
    clearTimeout(this.#drainTimer);
    if (this.#isClosed) return;
    this.#drainTimer = setTimeout(() => this.#player.isWaiting() && this.#server.drain(), PATIENCE_MS);
  }
}
