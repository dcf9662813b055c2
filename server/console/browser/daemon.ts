/** The folder of this page, so that a reverse proxy's path is kept. Without a final slash. */
export const DAEMON_URL = new URL('.', location.href).href.slice(0, -1);

/** Daemons behind one proxy share an origin, and with it the storage. */
const KEY = `lcdhub token ${DAEMON_URL}`;

export function savedToken(): string | undefined {
  try {
    return sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? undefined;
  } catch {
    return undefined;
  }
}

/** For this tab only, unless it is to be remembered. Without a token, it forgets the saved one. */
export function saveToken(token: string | undefined, remember = false): void {
  try {
    sessionStorage.removeItem(KEY);
    localStorage.removeItem(KEY);
    if (token !== undefined) (remember ? localStorage : sessionStorage).setItem(KEY, token);
  } catch {
    // A browser that blocks storage asks again after a reload.
  }
}
