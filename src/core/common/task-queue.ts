import { TASK_RING_SIZE, TaskQueue } from './task-structures';

/** The oldest task, or 0. */
export function takeTask(queue: usize): usize {
  while (true) {
    const taken = atomic.load<i32>(queue, offsetof<TaskQueue>('taken'));
    if (taken == atomic.load<i32>(queue, offsetof<TaskQueue>('added'))) return 0;
    const task = load<usize>(queue + 4 * (taken & (TASK_RING_SIZE - 1)), offsetof<TaskQueue>());
    if (atomic.cmpxchg<i32>(queue, taken, taken + 1, offsetof<TaskQueue>('taken')) != taken) continue;
    // A thread hears late that another has grown the memory, and until then a wait or a notify in the new part traps.
    if (memory.size() < atomic.load<i32>(queue, offsetof<TaskQueue>('pages'))) memory.grow(0);
    return task;
  }
}
