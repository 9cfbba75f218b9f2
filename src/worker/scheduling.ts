let channel: MessageChannel | undefined;
const tasks: (() => void)[] = [];

/** Runs a function in a task of its own. Unlike a timer, that is not slowed down in a hidden tab. */
export function queueTask(task: () => void): void {
  if (!channel) {
    channel = new MessageChannel();
    channel.port1.addEventListener('message', () => tasks.shift()?.());
    channel.port1.start();
  }
  tasks.push(task);
  channel.port2.postMessage(null);
}

/** Lets loops sleep until what they wait for has come about. */
export class Condition {
  #sleepers: (() => void)[] = [];

  constructor(readonly signal: AbortSignal) {
    signal.addEventListener('abort', () => this.notify(), { once: true });
  }

  /** Has the sleepers look again. */
  notify(): void {
    for (const wake of this.#sleepers.splice(0)) wake();
  }

  /** Rejects once the signal is aborted. */
  async until(holds: () => boolean): Promise<void> {
    while (!this.signal.aborted && !holds()) await new Promise<void>((wake) => this.#sleepers.push(wake));
    this.signal.throwIfAborted();
  }
}
