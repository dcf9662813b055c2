/**
 * Gives a trigger for `work`, which must not reject. Triggers during a run, or within `restMs` after it,
 * add up to one more run.
 */
export function newestWins(work: () => Promise<unknown>, restMs: number): () => void {
  let asked = 0;
  let running = false;
  const run = async (): Promise<void> => {
    running = true;
    for (let served = -1; served !== asked;) {
      served = asked;
      await work();
      await new Promise((resolve) => setTimeout(resolve, restMs));
    }
    running = false;
  };
  return () => {
    asked++;
    if (!running) void run();
  };
}
