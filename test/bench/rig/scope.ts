import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const PATIENCE_MS = 20_000;
const deferred = [];

/** Runs `step` when the innermost `scoped` ends. The latest goes first. */
export function defer(step) {
  deferred.push(step);
}

/** Runs `work`, then all that it deferred. If any of them throws, so does this. */
export async function scoped(work) {
  const depth = deferred.length;
  const errors = [];
  const attempt = (step) =>
    Promise.resolve()
      .then(step)
      .catch((error) => errors.push(error));
  const result = await attempt(work);
  while (deferred.length > depth) await attempt(deferred.pop());
  if (errors.length > 0)
    throw errors.length === 1 ? errors[0] : new AggregateError(errors, errors[0].message);
  return result;
}

export async function scratchDir() {
  const dir = await mkdtemp(join(tmpdir(), 'lcdhub-bench-'));
  defer(() => rm(dir, { recursive: true, force: true }));
  return dir;
}

/** Waits for `promise`, or fails with what `complaint` says by then. */
export function patiently(promise, complaint: () => string) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(complaint())), PATIENCE_MS);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
