import { expect, onTestFinished, test } from 'vitest';
import { eventually, withDaemon } from '../cli/rig.js';
import { displaysIn, USUAL_DISPLAY } from '../docs/configs.js';
import { pages } from '../docs/pages.js';
import { terminal } from '../docs/shell.js';

/** It has a test of its own, on the stand-in. */
const TUTORIAL = 'docs/tutorial.md';
/** What would change this machine, reach another or look at real hardware. It must be marked `not run`. */
const NOT_FOR_A_TEST =
  /\b(sudo|apt|npm|docker|systemctl|ssh|nc|mosquitto_\w+|lcdhub (serve|init|scan|doctor|\w+-service)|LCDHUB_URL)\b|lcdhub .* (--url|-u) /;

const scripts = pages
  .filter(({ path }) => path !== TUTORIAL)
  .map((page) => ({
    ...page,
    toRun: page.blocks.filter(({ language, mark }) => language === 'sh' && mark !== 'not run'),
  }))
  .filter(({ toRun }) => toRun.length > 0);

/** The README starts without a config, and a board's page is about the last display that it shows. */
function displaysFor(page) {
  if (page.path === 'README.md') return {};
  const display = page.path.startsWith('docs/boards/') ? displaysIn(page.blocks).at(-1) : USUAL_DISPLAY;
  return { lcd: { ...display, bus: 'virtual' } };
}

/** Presses 1, and then the key that accepts, whenever a prompt opens. Gives the way to stop. */
function answerPrompts({ client, press }) {
  const controller = new AbortController();
  const answering = (async () => {
    for await (const { state } of client.events({ types: ['prompt'], signal: controller.signal })) {
      if (state === 'active') await press('1', '#');
    }
  })();
  return () => (controller.abort(), answering);
}

/** All that would still be there tomorrow. What expires by itself is removed first. */
async function lasting({ client, display }) {
  const { id } = await display();
  const call = (operation, input = {}) => client.call(operation, { display: id, ...input });
  for (const { name, kind, ttlMs } of (await call('listScreens')).screens) {
    if (kind === 'notification' || ttlMs) await call('deleteScreen', { name });
  }
  const [{ lines, settings, status, paused }, { screens, held }, { glyphs }, { values }] = await Promise.all(
    ['getDisplay', 'listScreens', 'listGlyphs', 'listValues'].map((operation) => call(operation)),
  );
  return {
    ...{ lines, settings, status, paused, held, glyphs },
    screens: screens.map(({ name }) => name).filter((name) => name !== 'main'),
    values: values.filter(({ ttlMs }) => !ttlMs).map(({ name }) => name),
  };
}

test.each(scripts)('the commands of $path work, and leave the display as it was', async (page) => {
  expect(page.toRun.filter(({ code }) => NOT_FOR_A_TEST.test(code)).map(({ place }) => place)).toEqual([]);
  const rig = await withDaemon({ displays: displaysFor(page) });
  const { run } = terminal(Number(new URL(rig.daemon.url).port));
  const before = await lasting(rig);
  onTestFinished(answerPrompts(rig));
  await rig.listening();

  for (const { code, mark, place } of page.toRun) {
    const { code: exitCode, stdout, stderr } = await run(code);
    expect(exitCode, `${place}: ${stdout}${stderr}`).toBe(0);
    const warned = stderr !== '' || /"warnings": ?\[\s*"/.test(stdout);
    expect(warned, `${place}: ${stdout}${stderr}`).toBe(mark === 'warns');
  }
  await eventually(() => lasting(rig)).toEqual(before);
});
