// Running things in tasks of their own. Unlike a timer, a task has no least delay and is not slowed in a hidden tab.

import { nodeModule } from './platform.js';

let channel: MessageChannel | undefined;
const tasks: (() => void)[] = [];

/** Tasks run in the order in which they were queued. */
export function queueTask(task: () => void): void {
  // An open channel would keep Node's process alive.
  if (nodeModule) return void setImmediate(task);
  if (!channel) {
    channel = new MessageChannel();
    channel.port1.addEventListener('message', () => tasks.shift()?.());
    channel.port1.start();
  }
  tasks.push(task);
  channel.port2.postMessage(null);
}

/** Lets the thread's messages and other tasks in. */
export function nextTask(): Promise<void> {
  return new Promise(queueTask);
}

/** Promises that wait for the same thing. They settle after the events that are queued by then. */
export class Waiters {
  readonly #waiting: { resolve(): void; reject(error: Error): void }[] = [];

  add(): Promise<void> {
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  resolve(): void {
    for (const { resolve } of this.#waiting.splice(0)) queueTask(resolve);
  }

  reject(error: Error): void {
    for (const { reject } of this.#waiting.splice(0)) queueTask(() => reject(error));
  }
}
