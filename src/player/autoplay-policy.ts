/** Whether the browser would let a `<video>` play aloud now. One without a source gives the answer at once. */
export function mayPlayAloud(): boolean {
  const probe = document.createElement('video');
  probe.play().catch(() => {});
  const allowed = !probe.paused;
  probe.pause();
  return allowed;
}
