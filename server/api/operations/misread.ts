/** An object's first field, however it is quoted. Windows shells strip the quotes, or pass on their own. */
export const LOOKS_LIKE_JSON =
  /^\s*'?\{\s*(\\?["'“”]\w+\\?["'“”]|text|lines|align|overflow|ttlMs|priority|flash|row|col)\s*:/;

/** For a body that is not JSON and was taken as it is, but looks as if it was meant otherwise. */
export function misreadWarnings(
  body: string,
  { isForm, saysForm }: { isForm: boolean; saysForm: boolean },
): string[] {
  if (LOOKS_LIKE_JSON.test(body)) {
    return [
      'The body looks like JSON, but is shown as it is. For JSON, check its syntax and send it as application/json.',
    ];
  }
  // An encoder writes + for every space, but it escapes the rest too, and seldom begins a value with one.
  const wasTyped = isForm && body.includes('+') && /[=:]\+|\+(&|$)|[^!-~]/.test(body);
  return [
    !isForm &&
      saysForm &&
      /^\w+=[^]*&text=/.test(body) &&
      'The body looks like a form, but is shown as it is. A form must start with text=.',
    wasTyped &&
      'In a form, + stands for a space. Write %2B for a plus sign, or leave out text= and send the bare text.',
    /(\\|%5C)n/i.test(body) &&
      (isForm || body.includes('\\n')) &&
      `A typed \\n is shown as it is. For a new row, send a real line break, or JSON such as {"lines": ["One", "Two"]}.`,
  ].filter((warning) => warning !== false);
}
