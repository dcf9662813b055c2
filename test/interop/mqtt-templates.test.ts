import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { nodeOn } from '../mqtt/node.js';
import { discoveryTopic, hall } from '../mqtt/rig.js';
import { onBus } from '../support/daemon.js';
import { mosquitto } from './mosquitto.js';

const RENDER = `
import json, sys, jinja2.sandbox
template, variables = json.load(sys.stdin.buffer)
jinja = jinja2.sandbox.ImmutableSandboxedEnvironment(undefined=jinja2.StrictUndefined)
json.dump(jinja.from_string(template).render(variables).strip(), sys.stdout)`;

/** In Jinja's sandbox, which is what Home Assistant renders with. */
function render(template, variables) {
  const input = JSON.stringify([template, variables]);
  const { status, stdout, stderr } = spawnSync('python3', ['-c', RENDER], { input, encoding: 'utf8' });
  if (status !== 0) throw new Error(`Jinja failed. It needs python3 with python3-jinja2.\n${stderr}`);
  return JSON.parse(stdout);
}

/** A daemon, and the entities that it has announced. */
async function discovered(display = hall) {
  const node = await nodeOn(await mosquitto(), { displays: { hall: display } });
  const read = (template, payload) => render(template, { value: payload, value_json: JSON.parse(payload) });
  const latest = (topic, template) => read(template, node.client.last(topic));
  return { node, read, latest, ...node.client.json(discoveryTopic()).at(-1).components };
}

describe("Home Assistant's templates", () => {
  it.each(['{"text":"no"}', '{{ 1 }} "<&>\'', '21.50', '21.5°C', ''])(
    'carry %j to a row and back',
    async (value) => {
      const { node, latest, row_1: row } = await discovered();
      await node.write('PUT', '~/text', { lines: ['other', 'before'] });
      await node.send(row.command_topic, render(row.command_template, { value }));
      expect(node.rows()).toEqual(['other', value]);
      expect(latest(row.state_topic, row.value_template)).toBe(value);
    },
  );

  it('keep a long row within the length of a state', async () => {
    const { node, latest, row_0: row } = await discovered();
    await node.write('PUT', '~/lines/0', { text: 'x'.repeat(300) });
    await node.settle();
    expect(latest(row.state_topic, row.value_template)).toBe('x'.repeat(255));
  });

  it('show a notification literally', async () => {
    const { node, notification } = await discovered();
    await node.send(
      notification.command_topic,
      render(notification.command_template, { value: '{"ttlMs":1}\nok' }),
    );
    expect(node.rows()).toEqual(['{"ttlMs":1}', 'ok']);
  });

  it('switch the backlight, and read it back', async () => {
    const { node, latest, backlight } = await discovered();
    for (const [payload, lit] of [
      [backlight.payload_off, false],
      [backlight.payload_on, true],
    ]) {
      await node.send(backlight.command_topic, payload);
      expect(node.emulator().backlight).toBe(lit);
      expect(latest(backlight.state_topic, backlight.state_value_template)).toBe(payload);
    }
  });

  it('set an RGB colour, and read it back', async () => {
    const { node, latest, backlight } = await discovered(
      onBus('aip31068', '16x2', { backlightChip: 'grove-v4' }),
    );
    await node.send(
      backlight.rgb_command_topic,
      render(backlight.rgb_command_template, { red: 255, green: 11, blue: 0 }),
    );
    expect(node.emulator().color).toBe('#ff0b00');
    expect(latest(backlight.rgb_state_topic, backlight.rgb_value_template)).toBe('255,11,0');
  });

  it('set a basic colour as an effect, and read it back', async () => {
    const { node, latest, backlight } = await discovered(onBus('adafruit-plate', '16x2'));
    expect(backlight.effect_list).toContain('Cyan');
    await node.send(
      backlight.effect_command_topic,
      render(backlight.effect_command_template, { value: 'Cyan' }),
    );
    expect(node.emulator().color).toBe('#00ffff');
    expect(latest(backlight.effect_state_topic, backlight.effect_value_template)).toBe('Cyan');
  });

  it('make one event of a press and its release', async () => {
    const { node, read, keypad } = await discovered(onBus('adafruit-plate', '16x2'));
    const [key] = keypad.event_types;
    await node.press([key]);
    await node.settle();
    const events = node.client
      .texts(keypad.state_topic)
      .map((payload) => read(keypad.value_template, payload));
    expect(events.map((event) => JSON.parse(event))).toEqual([{ event_type: key }, {}]);
  });
});
