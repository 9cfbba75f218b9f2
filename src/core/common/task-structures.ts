// The queue of tasks, as the host and every core see it. Both compile this file.

/** Tasks in decoding order. A task waits only for earlier ones, which have all been taken: there is no deadlock. */
export class TaskQueue {
  taken: i32 = 0;
  added: i32 = 0;
  /** The size of the memory when the latest task was added. */
  pages: i32 = 0;
}

/** The queue is followed by a ring of this many addresses, each of a task. */
export const TASK_RING_SIZE: i32 = 1 << 15;

export enum TaskResult {
  QueueEmpty,
  TaskDone,
  PictureDone,
}
