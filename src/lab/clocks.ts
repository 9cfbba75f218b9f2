// Processor time, which unlike elapsed time hardly depends on what else the machine does. Pages cannot read it.

import { nodeModule } from '../base/platform.js';

/** Gives seconds from some start. */
export type Clock = () => number;

export const elapsedClock: Clock = () => performance.now() / 1000;

const secondsOf = ({ user, system }: NodeJS.CpuUsage): number => (user + system) / 1e6;

/** The processor time of all threads. */
export const processClock: Clock | undefined = nodeModule && (() => secondsOf(process.cpuUsage()));

/** The processor time of the calling thread: in Node from 22.19 on, and before that on Linux. */
export function threadClock(): Clock | undefined {
  if (!nodeModule) return undefined;
  const { threadCpuUsage } = process as { threadCpuUsage?: () => NodeJS.CpuUsage };
  if (threadCpuUsage) return () => secondsOf(threadCpuUsage());
  const { existsSync, readFileSync } = nodeModule('node:fs');
  const path = '/proc/thread-self/schedstat';
  return existsSync(path) ? () => Number.parseInt(readFileSync(path, 'latin1')) / 1e9 : undefined;
}
