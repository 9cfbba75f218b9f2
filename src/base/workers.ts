// Starting a worker, and calling it.

import type { Worker as NodeWorker } from 'node:worker_threads';
import { messageOf, MvVideoError } from './errors.js';
import type { MvVideoErrorCode } from './errors.js';
import { abortError } from './waiting.js';

const USUAL_REMEDY = "Check that all of mv-video's files are served, and that the page's CSP allows its workers.";

export interface WorkerRecipe {
  /** For messages, such as `decoding worker`. */
  name: string;
  /** Bundlers find a script only by `new Worker(new URL('...', import.meta.url), ...)`, so each caller spells that out. */
  create(): Worker | NodeWorker;
  /** What to do if it fails, where the usual advice does not fit. */
  remedy?: string;
}

export interface WorkerListener<Message> {
  message(message: Message): void;
  /** Told once, with `load-failed`, that the worker was refused, did not load or has crashed. It has then been ended. */
  failure(error: MvVideoError): void;
}

export interface RunningWorker<Command> {
  post(command: Command, transfer?: Transferable[]): void;
  /** Whether Node's process waits for the worker. A page never does. */
  keepProcessAlive(isNeeded: boolean): void;
  /** Ends it as if it had crashed. */
  fail(reason: string): void;
  /** The listener hears nothing more. */
  terminate(): void;
}

/** Never throws, and never calls the listener before it has returned. */
export function startWorker<Command, Message>(
  { name, create, remedy = USUAL_REMEDY }: WorkerRecipe,
  listener: WorkerListener<Message>,
): RunningWorker<Command> {
  let worker: Worker | NodeWorker | undefined;
  let hasEnded = false;
  const terminate = (): void => {
    hasEnded = true;
    void worker?.terminate();
  };
  const receive = (message: Message): void => {
    if (!hasEnded) listener.message(message);
  };
  const fail = (reason: string): void => {
    if (hasEnded) return;
    terminate();
    const message = `The ${name} could not run: ${reason.replace(/\.$/, '')}. ${remedy}`;
    listener.failure(new MvVideoError('load-failed', message));
  };
  try {
    worker = create();
    if ('unref' in worker) {
      worker.on('message', receive).on('error', (error) => fail(messageOf(error)));
    } else {
      worker.addEventListener('message', ({ data }) => receive(data));
      worker.addEventListener('error', (event) => {
        // Or it would go on to the parent, and end that too if it is a worker.
        event.preventDefault();
        fail(event.message || 'its script did not load');
      });
    }
  } catch (error) {
    queueMicrotask(() => fail(messageOf(error)));
  }
  return {
    post: (command, transfer = []) => (worker as Worker | undefined)?.postMessage(command, transfer),
    keepProcessAlive(isNeeded) {
      if (worker && 'unref' in worker) worker[isNeeded ? 'ref' : 'unref']();
    },
    fail,
    terminate,
  };
}

/** An object whose methods take and give only what can be posted. */
type Service<Methods> = Record<keyof Methods, (...values: never[]) => unknown>;

interface Call {
  id: number;
  method: PropertyKey;
  values: unknown[];
}

/** Cloning an error would lose its code. */
interface Thrown {
  name: string;
  message: string;
  code?: MvVideoErrorCode;
}

type Answer<News> = { id: number; result?: unknown; thrown?: Thrown } | { news: News };

/** Calls the methods of what a worker passes to `serve`. News is what that tells of its own accord. */
export class WorkerClient<Methods extends Service<Methods>, News> {
  readonly #worker: RunningWorker<Call>;
  readonly #calls = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  #callCount = 0;
  #ending: Error | undefined;

  constructor(recipe: WorkerRecipe, onNews: (news: News) => void, onFailure?: (error: MvVideoError) => void) {
    this.#worker = startWorker<Call, Answer<News>>(recipe, {
      message: (answer) => ('news' in answer ? onNews(answer.news) : this.#settle(answer)),
      failure: (error) => {
        this.#end(error);
        onFailure?.(error);
      },
    });
  }

  /** Rejects with what the method throws, with `load-failed` once the worker has failed, or with an `AbortError`. */
  call<Name extends keyof Methods>(
    method: Name,
    values: Parameters<Methods[Name]>,
    transfer?: Transferable[],
  ): Promise<Awaited<ReturnType<Methods[Name]>>> {
    if (this.#ending) return Promise.reject(this.#ending);
    return new Promise((resolve, reject) => {
      const id = this.#callCount++;
      this.#worker.post({ id, method, values }, transfer);
      this.#calls.set(id, { resolve, reject });
    });
  }

  close(): void {
    this.#worker.terminate();
    this.#end(abortError('The worker was closed.'));
  }

  #settle({ id, result, thrown }: Extract<Answer<News>, { id: number }>): void {
    const call = this.#calls.get(id);
    this.#calls.delete(id);
    if (!thrown) return call?.resolve(result);
    const { name, message, code } = thrown;
    call?.reject(code ? new MvVideoError(code, message) : Object.assign(new Error(message), { name }));
  }

  #end(reason: Error): void {
    this.#ending ??= reason;
    for (const { reject } of this.#calls.values()) reject(reason);
    this.#calls.clear();
  }
}

/** A worker's own side. In Node it is `parentPort`. */
type Port = Pick<MessagePort, 'addEventListener'> & { postMessage(message: unknown, options: object): void };

/** In a worker's script: answers the calls of a `WorkerClient`. They may overlap. */
export function serve<Methods extends Service<Methods>>(methods: Methods, port: Port = globalThis): void {
  port.addEventListener('message', async ({ data: { id, method, values } }: MessageEvent<Call>) => {
    try {
      port.postMessage({ id, result: await methods[method as keyof Methods](...(values as never[])) }, {});
    } catch (error) {
      const thrown: Thrown = { name: error instanceof Error ? error.name : 'Error', message: messageOf(error) };
      if (error instanceof MvVideoError) thrown.code = error.code;
      port.postMessage({ id, thrown }, {});
    }
  });
}

/** In a worker's script: tells its `WorkerClient` something, in order with the answers. */
export function postNews(news: unknown, transfer: Transferable[] = [], port: Port = globalThis): void {
  port.postMessage({ news }, { transfer });
}
