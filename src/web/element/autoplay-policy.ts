/** Whether the browser would let `<audio>` start now. One that is refused stays paused, which shows at once. */
export function mayStartSound(): boolean {
  const probe = new Audio();
  probe.play().catch(() => {});
  const isAllowed = !probe.paused;
  probe.pause();
  return isAllowed;
}
