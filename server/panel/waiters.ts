import type { Problem } from '../api/problem.js';

interface Waiter {
  revision: number;
  resolve(value: undefined): void;
  reject(problem: Problem): void;
}

/** Callers who wait for a revision, or a later one, to reach the glass. */
export class Waiters {
  /** The newest that has been painted. */
  revision = -1;
  private waiting: Waiter[] = [];

  until(revision: number): Promise<undefined> {
    if (revision <= this.revision) return Promise.resolve(undefined);
    return new Promise((resolve, reject) => this.waiting.push({ revision, resolve, reject }));
  }

  painted(revision: number): void {
    this.revision = revision;
    for (const waiter of this.waiting) if (waiter.revision <= revision) waiter.resolve(undefined);
    this.waiting = this.waiting.filter((waiter) => waiter.revision > revision);
  }

  refuseAll(problem: Problem): void {
    for (const waiter of this.waiting.splice(0)) waiter.reject(problem);
  }
}
