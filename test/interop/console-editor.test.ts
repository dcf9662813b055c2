import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { onBus } from '../support/daemon.js';
import { useChromium } from './console-browser.js';

const { open } = useChromium();
const lcd = onBus('pcf8574', '16x2');
const BLANK = ' '.repeat(16);

async function openEditor(options = {}) {
  const t = await open({ displays: { lcd } }, { path: '/#/lcd/design', ...options });
  await t.page.locator('#canvas').waitFor();
  return {
    ...t,
    field: (name) => t.page.getByRole('textbox', { name, exact: true }),
    /** The rows of the preview. */
    preview: async () => /<title>([^<]*)/.exec(await t.picture())[1].split('\n'),
    /** The middle of a cell, by the picture's own measures rather than the editor's. */
    async cell(row, col) {
      const { x, y, width } = await t.page.locator('#glass').boundingBox();
      const scale = width / (16 * 30 + 44);
      return [x + (37 + col * 30) * scale, y + (44.5 + row * 45) * scale];
    },
    async drag(from, to) {
      await t.page.mouse.move(...from);
      await t.page.mouse.down();
      await t.page.mouse.move(...to, { steps: 3 });
      await t.page.mouse.up();
    },
    async corner() {
      const { x, y, width, height } = await t.page.locator('.corner').boundingBox();
      return [x + width / 2, y + height / 2];
    },
  };
}

it('adds, moves and sizes widgets with the mouse, and changes the display only when it is saved', async () => {
  const t = await openEditor();
  await t.drag(await t.cell(0, 2), await t.cell(0, 7));
  await t.button('Add Text').click();
  await t.field('Text').fill('Greenhouse');
  await t.text('#troubles').toContain('was cut off');

  const [x, y] = await t.corner();
  const pitch = (await t.cell(0, 1))[0] - (await t.cell(0, 0))[0];
  await t.drag([x, y], [x + 4 * pitch, y]);
  await t.text('#troubles').toBe('');
  await t.drag(await t.cell(0, 3), await t.cell(1, 15));
  await t.page.mouse.click(...(await t.cell(0, 15)));
  await t.button('Add Icon').click();
  await t.button('arrow-right').click();
  await t.soon(t.preview).toEqual([`${' '.repeat(15)}→`, '      Greenhouse']);
  expect(t.glass()).toEqual([BLANK, BLANK]);

  await t.button('Save').click();
  await t.soon(t.glass).toEqual([`${' '.repeat(15)}→`, '      Greenhouse']);
  await t.text('#design-state').toBe('Saved');
});

it('does the same by keyboard, and undoes it', async () => {
  const t = await openEditor();
  const press = async (...keys) => {
    for (const key of keys) await t.page.keyboard.press(key);
  };
  await t.button('Add Text').press('Enter');
  await t.page.locator('.box').focus();
  await press(...Array(12).fill('Shift+ArrowLeft'), 'ArrowDown', 'ArrowDown', 'ArrowRight');
  await t.button('Text 1 at row 1, column 1, 4 by 1').waitFor();
  await press('Delete');
  await t.soon(t.preview).toEqual([BLANK, BLANK]);
  await press('Control+z');
  await t.page.locator('.box').focus();
  await press('Enter', 'Control+a', 'O', 'K', 'Control+Enter');
  await t.soon(t.glass).toEqual([BLANK, ' OK'.padEnd(16)]);
});

it('moves and sizes a widget with a finger, on a phone', async () => {
  const t = await openEditor({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });
  const device = await t.page.context().newCDPSession(t.page);
  const swipe = async ([x, y], [toX, toY]) => {
    const touch = (type, ...touchPoints) => device.send('Input.dispatchTouchEvent', { type, touchPoints });
    await touch('touchStart', { x, y });
    await touch('touchMove', { x: toX, y: toY });
    // A finger that leaves at speed is a fling, and Chromium would spend the next tap on stopping it.
    await t.page.waitForTimeout(300);
    await touch('touchEnd');
  };
  await t.button('Add Text').tap();
  const [x, y] = await t.corner();
  await swipe([x, y], [x - ((await t.cell(0, 11))[0] - (await t.cell(0, 0))[0]), y]);
  await t.button('Text 1 at row 0, column 0, 5 by 1').waitFor();
  await swipe(await t.cell(0, 1), await t.cell(1, 9));
  await t.button('Text 1 at row 1, column 8, 5 by 1').waitFor();
  await t.button('Save').tap();
  await t.soon(t.glass).toEqual([BLANK, '        Text    ']);
});

it('inserts a live value, names a mistake, and saves a screen that follows the value', async () => {
  const t = await openEditor();
  await t.write('PUT', '~/values/boiler', { temp: 61.26 });
  await t.button('Add Text').click();
  await t.field('Text').fill('Boiler ');
  await t.button('Insert a value').click();
  await t.button('boiler.temp').click();
  await t.page.keyboard.type('C');
  await t.soon(t.preview).toEqual(['Boiler 61.3C    ', BLANK]);

  await t.page.keyboard.type('{{ a | nope }}');
  await t.text('#troubles').toMatch(/^Text 1, template: .*nope/);
  expect(await t.button('Save').isDisabled()).toBe(true);
  await t.field('Template').fill('Boiler {{ boiler.temp | round }}');
  await t.button('Add Bar').click();
  await t.button('Insert a value').click();
  await t.button('boiler.temp').click();
  await t.button('Save').click();
  await t.soon(() => t.glass()[0]).toBe('Boiler 61       ');
  await t.write('PUT', '~/values/boiler', { temp: 100 });
  await t.soon(t.glass).toEqual(['Boiler 100      ', '█'.repeat(16)]);
  await t.soon(t.preview).toEqual(t.glass());
});

it('opens a screen, and copies it as a curl line and as YAML that both show it', async () => {
  const t = await openEditor({ permissions: ['clipboard-read', 'clipboard-write'] });
  const copy = async (format) => {
    await t.button(`Copy as ${format}`).click();
    await t.button(`Copy the ${format}`).click();
    await t.button(`Copied the ${format}`).waitFor();
    await t.page.keyboard.press('Escape');
    return t.page.evaluate('navigator.clipboard.readText()');
  };
  await t.write('PUT', '~/screens/door', { priority: 60, lines: ['Door', 'shut'] });
  await t.tab('Screens');
  await t.button('Edit door').click();
  await t.button('Text 2').click();
  await t.field('Text').fill(`it's "open"`);
  const shown = ['Door'.padEnd(16), `it's "open"`.padEnd(16)];

  await promisify(exec)(`${await copy('curl')} --noproxy '*'`);
  await t.soon(t.glass).toEqual(shown);
  expect(await t.call('GET', '~/screens/door')).toMatchObject({ priority: 60 });

  const section = parse(await copy('YAML'));
  await t.write('DELETE', '~/screens/door');
  await t.reload({ displays: { lcd: { ...lcd, ...section } } });
  await t.soon(t.glass).toEqual(shown);
});

it('moves a marquee in the preview, and says when a condition is false', async () => {
  const t = await openEditor();
  await t.button('Add Text').click();
  await t.field('Text').fill('abcdefghijklmnopqrstuvwxyz');
  await t.page.getByLabel('Long rows').selectOption('Scroll');
  await t.soon(async () => (await t.preview())[0]).toMatch(/^[c-z].*z/);
  await t.field('Only while').fill('missing > 3');
  await t.text('#troubles').toContain('Its condition is false');
});
