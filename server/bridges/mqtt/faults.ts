// Refusals by their codes in MQTT 3.1.1, then in MQTT 5.
const WRONG_VERSION = [1, 132];
const NOT_LET_IN = [4, 5, 134, 135];

function codeOf(error: Error | undefined): string | number {
  return (error as { code?: string | number } | undefined)?.code ?? '';
}

export function refusesVersion(error: Error | undefined): boolean {
  return WRONG_VERSION.includes(Number(codeOf(error)));
}

/** Why a connection ended, and what to do. `wasBrief`: the broker had only just accepted it. */
export function cureFor(error: Error | undefined, wasBrief: boolean): string {
  const code = String(codeOf(error));
  // OpenSSL's messages name its source files, and a name with several addresses fails with no message.
  const cause = /^ERR_SSL|^EPROTO$/.test(code) || error?.message === '' ? code : error?.message;
  return `${cause ?? 'it closed the connection'}. ${advice(code, wasBrief)}`;
}

function advice(code: string, wasBrief: boolean): string {
  if (NOT_LET_IN.includes(Number(code))) return 'Check mqtt.username and the password.';
  if (code.includes('ALTNAME')) return 'Put a name that its certificate lists in mqtt.url.';
  if (/NOT_YET_VALID|HAS_EXPIRED/.test(code))
    return "Check this machine's clock, and the certificate's dates.";
  if (code.includes('ALERT')) return 'Check mqtt.tlsCert and mqtt.tlsKey.';
  if (/CERT|SIGNATURE/.test(code)) return 'Set mqtt.tlsCa to the authority that signed its certificate.';
  if (wasBrief) return 'If this goes on, another daemon has the same name: give each its own mqtt.node.';
  return 'Check that it runs, and the scheme, host and port in mqtt.url.';
}
