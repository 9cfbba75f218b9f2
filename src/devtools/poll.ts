/** Calls `step` again and again, with a pause in between, while the panel is in sight. Returns what stops it. */
export function poll(pauseMilliseconds: number, step: () => Promise<void>): () => void {
  let isStopped = false;
  const next = async (): Promise<void> => {
    if (isStopped) return;
    try {
      await step();
    } finally {
      // A hidden panel gets no animation frames.
      setTimeout(() => requestAnimationFrame(next), pauseMilliseconds);
    }
  };
  void next();
  return () => (isStopped = true);
}
