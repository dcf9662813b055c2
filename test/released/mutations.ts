// Changes to the copies of release 0.1.0, by which the comparison itself is tested.
const route = (api, path, method) => api.paths[`/v1/displays/{id}${path}`][method];
const body = (api, path, method) => route(api, path, method).requestBody.content['application/json'].schema;
const line = (api) => route(api, '/lines/{row}', 'put');
const lineBody = (api) => body(api, '/lines/{row}', 'put');
const screenBody = (api) => body(api, '/screens/{name}', 'put');
const sent = (api) => screenBody(api).properties.widgets.items.oneOf;
const schemas = (api) => api.components.schemas;
const returned = (api) => schemas(api).Screen.properties.widgets.items.oneOf;
const message = (api, name) => api.channels.events.messages[name].payload;
const display = (config) => config.properties.displays.additionalProperties;
const backpack = (config) => display(config).allOf[0].then.properties;
const keypad = (config) => display(config).properties.keypad.anyOf;
const server = (config) => config.properties.server.properties;
const write = (commands) => commands['lcdhub write'];
const drop = (list, item) => list.splice(list.indexOf(item), 1);
const orElse = (parent, name, other) => (parent[name] = { anyOf: [other, parent[name]] });

/** Leaves out most of the routes and drivers that no change touches, to keep the tests quick. */
export function excerpt(kind, document) {
  if (kind === 'config-schema') {
    display(document).properties.driver.enum.splice(1, 8);
    display(document).allOf.splice(1, 8);
  }
  if (kind !== 'openapi') return document;
  const used = /(healthz|displays|text|\{row\}|screens\/\{name\}|prompts|\{command\}|buses)$/;
  const paths = Object.entries(document.paths).filter(([path]) => used.test(path));
  return { ...document, paths: Object.fromEntries(paths) };
}

/** For each copy: a change, and part of the line that must report it. */
// prettier-ignore
export const NARROWED = {
  openapi: [
    [(d) => delete d.paths['/healthz'], 'GET /healthz: is gone'],
    [(d) => delete d.paths['/v1/displays/{id}/text'].post, 'POST /v1/displays/{id}/text: is gone'],
    [(d) => (line(d).operationId = 'row'), 'operationId line: is gone'],
    [(d) => line(d).parameters.pop(), 'query.wait: is gone'],
    [(d) => (line(d).parameters.at(-1).required = true), 'query.wait: is now required'],
    [(d) => (line(d).parameters.at(-1).schema.default = true), 'query.wait: the default was false'],
    [(d) => (line(d).parameters[1].schema.maximum = 3), 'path.row: maximum was 79'],
    [(d) => (line(d).requestBody.required = true), 'request.body: is now required'],
    [(d) => delete line(d).requestBody.content['text/plain'], 'body text/plain: is gone'],
    [(d) => delete lineBody(d).properties.align, 'json.align: is gone'],
    [(d) => lineBody(d).required.push('align'), 'align: is now required'],
    [(d) => (lineBody(d).properties.text.minLength = 1), 'text: minLength was not set'],
    [(d) => (lineBody(d).properties.text.pattern = '^a'), 'text: pattern was not set'],
    [(d) => (lineBody(d).properties.text.enum = ['a']), 'text: enum was not set'],
    [(d) => (lineBody(d).not = { required: ['align'] }), 'not was not set'],
    [(d) => lineBody(d).properties.align.enum.pop(), 'align: "right" is gone'],
    [(d) => (body(d, '/device/{command}', 'post').additionalProperties = false), '{additionalProperties}'],
    [(d) => sent(d).pop(), 'widgets[](icon): is gone'],
    [(d) => (sent(d)[1].properties.value.type = 'integer'), '(bar).value: is no longer number'],
    [(d) => line(d).security[0].token.push('keys'), '{"token":["write"]} is no longer enough'],
    [(d) => line(d).security.pop(), '{} is no longer enough'],
    [(d) => (d.paths['/healthz'].get.security = [{ token: ['read'] }, {}]), '/healthz: {} is no longer enough'],
    [(d) => delete line(d).responses[202], '202: is gone'],
    [(d) => delete d.components.responses.Problem429.headers, 'header Retry-After: is gone'],
    [(d) => delete schemas(d).Display.properties.address, 'displays[].address: is gone'],
    [(d) => drop(schemas(d).Receipt.required, 'visible'), 'visible: is no longer required'],
    [(d) => (schemas(d).Display.properties.cols.type = 'string'), 'cols: is no longer integer'],
    [(d) => (schemas(d).Display.properties.cols.type = 'number'), 'cols: may now be number'],
    [(d) => orElse(schemas(d).Display.properties, 'bus', { type: 'null' }), 'bus: may now be null'],
    [(d) => drop(schemas(d).Problem.properties.code.enum, 'forbidden'), 'code: "forbidden" is gone'],
    [(d) => delete returned(d)[0].properties.text, '(text).text: is gone'],
    [(d) => drop(returned(d)[5].required, 'name'), '(icon).name: is no longer required'],
  ],
  asyncapi: [
    [(d) => (d.channels.events.address = '/v2/events'), '/v1/events: is gone'],
    [(d) => d.operations.sendEvents.messages.pop(), 'gap: is gone'],
    [(d) => d.operations.receiveOperations.messages.pop(), 'op-ping: is gone'],
    [(d) => delete d.channels.events.bindings.ws.query.properties.since, 'query.since: is gone'],
    [(d) => message(d, 'op-line').properties.id.anyOf.pop(), 'id: is no longer number'],
    [(d) => message(d, 'op-line').required.push('id'), 'id: is now required'],
    [(d) => drop(schemas(d).KeyEvent.required, 'code'), 'code: is no longer required'],
    [(d) => delete schemas(d).Result.properties.resultId, 'resultId: is gone'],
  ],
  'config-schema': [
    [(d) => delete d.properties.mqtt, 'config.mqtt: is gone'],
    [(d) => (d.required = ['version']), 'version: is now required'],
    [(d) => (server(d).port.default = 8421), 'port: the default was 8420, and is 8421'],
    [(d) => delete server(d).logLevel.default, 'logLevel: the default was "info", and is gone'],
    [(d) => (server(d).allowedHosts.maxItems = 9), 'allowedHosts: maxItems was not set'],
    [(d) => (d.properties.displays.propertyNames.pattern = '^[a-z]+$'), '{propertyNames}: pattern was'],
    [(d) => drop(display(d).properties.driver.enum, 'channaa'), '(channaa): is gone'],
    [(d) => display(d).properties.bus.type.pop(), 'bus: is no longer integer'],
    [(d) => (display(d).allOf[0].then.required = ['address']), '(pcf8574).address: is now required'],
    [(d) => delete backpack(d).readBack, '(pcf8574).readBack: is gone'],
    [(d) => delete backpack(d).split, '(pcf8574).split: is gone'],
    [(d) => (backpack(d).maxFps = { maximum: 60 }), '(pcf8574).maxFps: maximum was 1000'],
    [(d) => backpack(d).pins.anyOf.splice(2, 1), 'pins: "mjkdz" is gone'],
    [(d) => keypad(d).shift(), 'keypad: is no longer boolean'],
    [(d) => (keypad(d)[1].properties.pollMs.minimum = 5), 'pollMs: minimum was 1'],
    [(d) => (keypad(d)[1].properties.map.patternProperties = {}), 'keypad.map./'],
    [(d) => (d.definitions.widget.oneOf[0].properties.text.maxLength = 80), 'text: maxLength was 2048'],
  ],
  commands: [
    [(d) => delete d['lcdhub scan'], 'lcdhub scan: is gone'],
    [(d) => delete write(d).properties['--follow'], 'write.--follow: is gone'],
    [(d) => delete write(d).properties['-f for --follow'], '-f for --follow: is gone'],
    [(d) => (write(d).properties['--follow'].type = 'string'), '--follow: is no longer boolean'],
    [(d) => write(d).properties['--align'].anyOf[0].enum.pop(), '--align: "right" is gone'],
    [(d) => write(d).properties.argument1.anyOf.pop(), 'argument1: is no longer array'],
    [(d) => write(d).required.push('argument1'), 'argument1: is now required'],
  ],
  names: [
    'metric lcdhub_display_up is a gauge',
    'metric lcdhub_http_requests_total label route',
    'variable LCDHUB_RATE_LIMIT',
    'variable LCDHUB_URL',
    'export ./client LcdhubClient.notify',
    'export ./client type Receipt',
    'mqtt command lcdhub/groups/all/settings',
    'mqtt retained lcdhub/porch/hall/state field main',
  ].map((name) => [(d) => drop(d, name), `${name}: is gone`]),
};

function allowTemplates(widgets) {
  for (const widget of widgets.slice(0, 3)) {
    const field = widget.required.pop();
    widget.properties.template = { type: 'string' };
    widget.properties.row.maximum = 7;
    widget.anyOf = [{ required: [field] }, { required: ['template'] }];
  }
  orElse(widgets[0].properties, 'text', { type: 'number' });
  widgets.unshift({ type: 'object', required: ['type'], properties: { type: { const: 'gauge' } } });
}

function addDriver(config) {
  display(config).properties.driver.enum.unshift('oled');
  const rule = { properties: { driver: { const: 'oled' } } };
  display(config).allOf.unshift({ if: rule, then: { required: ['pixels'] } });
}

function addNestedMenus(config) {
  config.definitions.menu = { type: 'object', additionalProperties: { $ref: '#/definitions/menu' } };
  display(config).properties.menu = { $ref: '#/definitions/menu' };
  backpack(config).menu = true;
}

/** For each copy: what a change does, and the change. None may be reported. */
// prettier-ignore
export const WIDENED = {
  openapi: [
    ['a new route', (d) => (d.paths['/v1/new'] = d.paths['/healthz'])],
    ['a new description', (d) => (lineBody(d).description = line(d).description = 'Other words.')],
    ['a new parameter', (d) => line(d).parameters.unshift({ name: 'token', in: 'query', schema: {} })],
    ['text that may be a number', (d) => orElse(lineBody(d).properties, 'text', { type: 'number' })],
    ['an input that becomes optional', (d) => delete screenBody(d).required],
    ['an enum that becomes any string', (d) => delete lineBody(d).properties.align.enum],
    ['a scope less', (d) => route(d, '/prompts', 'post').security[0].token.pop()],
    ['another way to give a token', (d) => line(d).security.push({ basic: ['write'] })],
    ['a new value in a response', (d) => schemas(d).Bus.properties.kind.enum.push('gpio')],
    ['a response that promises more', (d) => schemas(d).Display.required.push('address')],
    ['templates, sent and returned', (d) => [sent(d), returned(d)].forEach(allowTemplates)],
  ],
  asyncapi: [
    ['a new field in an event', (d) => (schemas(d).KeyEvent.properties.keypad = { type: 'string' })],
    ['a wider bound', (d) => (message(d, 'op-line').properties.row.maximum = 99)],
  ],
  'config-schema': [
    ['a list of keypads', (d) => orElse(display(d).properties, 'keypad', { type: 'array' })],
    ['a keypad with a driver', (d) => keypad(d).unshift({ type: 'object', required: ['driver'] })],
    ['a new driver', addDriver],
    ['a recursive setting', addNestedMenus],
    ['templates', (d) => allowTemplates(d.definitions.widget.oneOf)],
  ],
  commands: [['a new flag', (d) => (write(d).properties['--template'] = { type: 'string' })]],
  names: [['a new name', (d) => d.push('variable LCDHUB_NEW')]],
};
