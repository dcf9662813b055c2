/** What a config file means to a loader. This is the only place here that knows the loader's result. */
export function meaningOf(loadConfig, file) {
  const { server, tokens, displays, mqtt, lcdproc } = loadConfig({ file, env: {} });
  const meaning = {
    listen: { host: server.host, port: server.port },
    tokens: tokens.map(({ name, token, scopes, displays = 'all' }) => ({ name, token, scopes, displays })),
    displays: displays.map(({ id, board, bus, address = null, mux = null, geometry }) => ({
      ...{ id, driver: board.name, bus, address, mux },
      size: `${geometry.cols}x${geometry.rows}`,
    })),
    mqtt: mqtt ? pick(mqtt, 'url', 'node', 'groups', 'discovery', 'discoveryPrefix', 'keys') : null,
    lcdproc: (lcdproc ?? []).map((listener) => pick(listener, 'host', 'port', 'display', 'menuKey')),
  };
  return JSON.parse(JSON.stringify(meaning, (_, value) => (value instanceof Map ? [...value] : value)));
}

const pick = (from, ...keys) => Object.fromEntries(keys.map((key) => [key, from[key]]));
