import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { saveToken } from '../daemon.js';
import { Check, Form } from '../parts/fields.js';

const remember = signal(false);

export function SignIn({
  wasRefused,
  signIn,
}: {
  wasRefused: boolean;
  signIn: (token: string) => void;
}): VNode {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => field.current?.focus(), []);

  const submit = (): void => {
    const token = field.current?.value ?? '';
    saveToken(token, remember.value);
    signIn(token);
  };
  return (
    <Form class="card sign-in" onSubmit={submit}>
      <h2>This daemon needs a token</h2>
      <p class="hint">
        Use one from <code>auth.tokens</code> in its config, or <code>LCDHUB_TOKEN</code>.
      </p>
      <label>
        Token
        <input ref={field} id="token" type="password" autocomplete="current-password" required />
      </label>
      <p id="token-error" class="error" role="alert">
        {wasRefused && 'The daemon does not know that token. Check it, or use another.'}
      </p>
      <div class="row">
        <Check
          label="Remember on this device"
          value={remember.value}
          onChange={(on) => (remember.value = on)}
        />
        <button class="primary end">Connect</button>
      </div>
    </Form>
  );
}
