import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { nodeOn } from '../mqtt/node.js';
import { discoveryTopic, HALL, hall } from '../mqtt/rig.js';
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
    expect(latest(row.state_topic, row.value_template)).toBe(`${'x'.repeat(254)}…`);
  });

  it('show all of a value with line breaks on a row', async () => {
    const { node, row_0: row } = await discovered();
    await node.send(row.command_topic, render(row.command_template, { value: 'One\r\nTwo\n' }));
    expect(node.rows()).toEqual(['One Two', '']);
  });

  it('say what shows, and what was cut off, and clear it', async () => {
    const { node, latest, showing, warning, clear } = await discovered();
    await node.send(`${HALL}/text`, { lines: ['21.5°C', 'Far too long for a row'] });
    expect(latest(showing.state_topic, showing.value_template)).toBe('21.5°C / Far too long for');
    expect(latest(warning.state_topic, warning.value_template)).toMatch(/a row" was cut off/);
    await node.send(clear.command_topic, clear.payload_press);
    expect([node.rows(), latest(showing.state_topic, showing.value_template)]).toEqual([['', ''], '']);
  });

  it('follow the backlight through its timeout', async () => {
    const { node, latest, lit } = await discovered({ ...hall, backlightTimeoutMs: 20_000 });
    expect(latest(lit.state_topic, lit.value_template)).toBe('ON');
    await node.clock.advance(20_000);
    await node.settle();
    expect([node.emulator().backlight, latest(lit.state_topic, lit.value_template)]).toEqual([false, 'OFF']);
  });

  it('switch the power, and read it back', async () => {
    const { node, latest, power } = await discovered();
    for (const [word, isOn] of [
      ['off', false],
      ['on', true],
    ]) {
      await node.send(power.command_topic, power[`payload_${word}`]);
      expect([node.emulator().lcd.displayOn, latest(power.state_topic, power.value_template)]).toEqual([
        isOn,
        power[`state_${word}`],
      ]);
    }
  });

  it('set the contrast and the brightness, and read them back', async () => {
    const { node, latest, ...entities } = await discovered(onBus('matrix-orbital', '16x2'));
    for (const name of ['contrast', 'brightness']) {
      const { min, max, command_topic: topic, command_template: template, ...level } = entities[name];
      for (const [value, expected] of [
        [min, 0],
        [max, max],
        [39.6, 40],
      ]) {
        await node.send(topic, render(template, { value }));
        expect([node.emulator()[name], latest(level.state_topic, level.value_template)]).toEqual([
          expected,
          `${expected}`,
        ]);
      }
    }
  });

  it('set off one trigger for a short press, and one for a long press', async () => {
    const { node, ...components } = await discovered(onBus('adafruit-plate', '16x2'));
    for (const holdMs of [100, 1500]) {
      node.keypad().press(0, holdMs);
      await node.clock.advance(2000);
    }
    await node.settle();
    const fired = node.client.messages.flatMap(({ topic, text }) =>
      Object.values(components).filter((one) => one.topic === topic && one.payload === text),
    );
    expect(fired.map(({ type, subtype }) => `${type} ${subtype}`)).toEqual([
      'button_short_press Select',
      'button_long_press Select',
    ]);
  });

  it('carry a prompt and its answer', async () => {
    const node = await nodeOn(await mosquitto(), { mqtt: { prompts: true } });
    await node.send(`${HALL}/prompts`, { id: 'oven', type: 'number', title: 'Minutes' });
    await node.press('12#');
    await node.settle();
    const answer = JSON.parse(node.client.last(`${HALL}/answer`));
    expect(
      render('{{ value_json.id }} {{ value_json.outcome }} {{ value_json.value + 1 }}', {
        value_json: answer,
      }),
    ).toBe('oven answered 13');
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
