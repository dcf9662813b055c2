import { CommandError, type CommandResult, type DeviceCommand } from '../../drivers/commands.js';
import type { Driver } from '../../drivers/driver.js';
import { LIMITS } from '../api/limits.js';
import { limitReached, Problem } from '../api/problem.js';

interface Job {
  command: DeviceCommand;
  args: Record<string, unknown>;
  resolve(result: CommandResult): void;
  reject(problem: Problem): void;
  /** It broke off. Its answer waits until it is known whether the board is still there. */
  failed?: boolean;
}

/** The device commands of one board. Each runs at most once, since a failed one may have arrived. */
export class CommandQueue {
  private readonly jobs: Job[] = [];

  get length(): number {
    return this.jobs.length;
  }

  get next(): DeviceCommand | undefined {
    return this.jobs[0]?.command;
  }

  add(command: DeviceCommand, args: Record<string, unknown>): Promise<CommandResult> {
    if (this.jobs.length >= LIMITS.commands) {
      throw limitReached(LIMITS.commands, 'waiting device commands', 'Wait for each answer before the next.');
    }
    return new Promise((resolve, reject) => this.jobs.push({ command, args, resolve, reject }));
  }

  /** Runs the next command, and gives its refusal, if any. After a rejection, call `recovered` or `refuseAll`. */
  async run(driver: Driver): Promise<CommandError | undefined> {
    const job = this.jobs[0];
    if (!job) return undefined;
    let refusal: CommandError | undefined;
    try {
      job.resolve((await job.command.run(driver, job.args)) ?? {});
    } catch (error) {
      if (!(error instanceof CommandError)) {
        job.failed = true;
        throw error;
      }
      job.reject(new Problem(error.code, error.message));
      refusal = error;
    }
    this.jobs.shift();
    return refusal;
  }

  recovered(): void {
    const job = this.jobs[0];
    if (!job?.failed) return;
    this.jobs.shift();
    job.reject(
      new Problem(
        'verify-failed',
        `A transfer failed during ${job.command.name}, so the board may have carried out all, part or none ` +
          'of it. The display is still online. Check the result, and send the command again if need be.',
      ),
    );
  }

  refuseAll(problem: Problem): void {
    for (const job of this.jobs.splice(0)) job.reject(problem);
  }
}
