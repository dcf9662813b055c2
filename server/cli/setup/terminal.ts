import { createInterface } from 'node:readline/promises';
import { Failure } from '../failure.js';
import { say } from '../output.js';

/** Whether there is a person to ask. */
export const interactive = process.stdin.isTTY && process.stderr.isTTY;

/** A line from the person at the terminal. Ctrl-C and Ctrl-D end the command. */
export async function readLine(prompt: string, signal?: AbortSignal): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<undefined>((resolve) => terminal.once('close', resolve));
  try {
    const line = await Promise.race([terminal.question(prompt, { signal }).catch(() => undefined), closed]);
    if (line !== undefined) return line.trim();
    signal?.throwIfAborted();
    say('');
    throw new Failure('interrupted', 'Interrupted.');
  } finally {
    terminal.close();
  }
}

/** Asks until `problemWith` finds nothing. Enter alone takes `usual`. */
export async function choose(
  question: string,
  usual: string | undefined,
  problemWith: (answer: string) => string | undefined,
): Promise<string> {
  for (;;) {
    const line = await readLine(`${question}${usual === undefined ? '' : ` [${usual}]`} `);
    const answer = line === '' ? (usual ?? '') : line;
    const problem = problemWith(answer);
    if (problem === undefined) return answer;
    say(problem);
  }
}
