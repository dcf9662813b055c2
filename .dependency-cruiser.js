/** From the bottom up. A layer may import those before it, and none beside or after it. */
const layers = [
  ['drivers/'],
  ['server/validation/'],
  ['server/util/'],
  ['server/text/'],
  ['server/screens/'],
  ['server/api/(?!operations/)'],
  ['server/store/', 'server/panel/', 'server/console/'],
  ['server/display/'],
  ['server/input/', 'server/values/'],
  ['server/actions/', 'server/webhook/'],
  ['server/hub/'],
  ['server/api/operations/'],
  ['server/http/'],
  ['server/bridges/'],
  ['config/'],
  ['server/daemon\\.ts'],
  ['server/cli/', 'openapi/'],
];

const forbid = (name, from, to, more = {}) => ({
  name,
  severity: 'error',
  from: { path: `^(?:${from})` },
  to: { path: `^(?:${to})`, ...more },
});

const layerRules = layers.flatMap((layer, index) =>
  layer.map((folder) => {
    const notBelow = layers
      .slice(index)
      .flat()
      .filter((other) => other !== folder);
    return forbid('imports-run-one-way', folder, notBelow.join('|'));
  }),
);

export default {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    { name: 'resolvable', severity: 'error', from: {}, to: { path: '^\\.', couldNotResolve: true } },
    {
      name: 'every-file-has-a-layer',
      severity: 'error',
      from: {},
      to: { path: '^server/', pathNot: [...layers.flat(), 'server/client/'].map((folder) => `^${folder}`) },
    },
    ...layerRules,
    forbid('the-client-stands-alone', 'server/client/', 'drivers/|config/|server/(?!client/)'),
    forbid(
      'only-the-registry-names-devices',
      '(?!drivers/(?:registry|boards/|keypads/))',
      'drivers/(?:boards|keypads)/',
    ),
    forbid(
      'devices-share-by-families',
      '(drivers/(?:boards|keypads)/[^/]+/)',
      'drivers/(?:boards|keypads)/',
      { pathNot: '^$1' },
    ),
    forbid('only-devices-know-families', '(?!drivers/(?:boards|keypads|families)/)', 'drivers/families/'),
    forbid(
      'emulators-stand-alone',
      'drivers/(?:boards|keypads|families)/.*emulat',
      'drivers/(?:boards|keypads|families)/',
      {
        pathNot: 'emulat',
        dependencyTypesNot: ['type-only'],
      },
    ),
  ],
  options: {
    includeOnly: '^(?:drivers|server|config|openapi)/|^\\.',
    // Imports of types count too.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
