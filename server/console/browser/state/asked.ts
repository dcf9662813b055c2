import { signal } from '@preact/signals';
import type { Prompt } from '../../../client/index.js';
import { act, curlFor, type FieldsOf } from './actions.js';
import { call } from './client.js';
import { target } from './session.js';

const POLL_MS = 400;
const MAX_KEPT = 8;

export interface Asked {
  display: string;
  title: string;
  prompt: Prompt;
  /** The daemon no longer knows it, as after a restart. */
  isLost?: boolean;
}

/** The prompts that this page has started, newest first. Only the token that asked can fetch an answer. */
export const asked = signal<readonly Asked[]>([]);

/** A waiting request would hold one of the few connections that a browser opens to a host. */
async function follow(display: string, promptId: string): Promise<void> {
  for (let isOver = false; !isOver;) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    const prompt = await call('getPrompt', { display, promptId });
    const news =
      prompt instanceof Error
        ? { isLost: 'status' in prompt && [401, 403, 404].includes(Number(prompt.status)) }
        : { prompt };
    isOver = news.isLost ?? news.prompt.state === 'ended';
    asked.value = asked.value.map((one) => (one.prompt.id === promptId ? { ...one, ...news } : one));
  }
}

export async function ask(question: FieldsOf<'prompt'>): Promise<void> {
  const display = target.value;
  // A script would wait for the answer.
  const prompt = await act('prompt', question, curlFor('prompt', { ...question, wait: true }));
  if (!prompt) return;
  asked.value = [{ display, title: question.title ?? question.type, prompt }, ...asked.value].slice(
    0,
    MAX_KEPT,
  );
  await follow(display, prompt.id);
}
