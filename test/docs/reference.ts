import { commonSettings } from '../../config/display/schema.js';
import { keypadSchema } from '../../config/display/keypad.js';
import { sections } from '../../config/sections/index.js';
import { busRules } from '../../config/wiring/index.js';
import { boards, keypadModels } from '../../drivers/registry.js';
import { settingsSchema } from '../../server/api/display-schemas.js';
import { operations } from '../../server/api/operations/index.js';
import { DISPLAY_PATH } from '../../server/api/operations/operation.js';
import { PROBLEM_STATUS } from '../../server/api/problem.js';
import { contentFields, screenFields } from '../../server/api/screen-schemas.js';
import { questionSchema } from '../../server/screens/prompts/schema.js';
import { widgetKinds } from '../../server/screens/widgets/schema.js';
import { icons } from '../../server/text/icons.js';
import { branchesOf } from '../../server/validation/schema-node.js';
import { code, codes, fieldList, splitShared, table, without } from './markdown.js';
import { commands } from './program.js';

const SHARED_FLAGS = ['--url', '--display', '--json'];
/** These have a section or a page of their own. */
const EXPLAINED_APART = ['keypad', 'idle', 'farewell', 'glyphs', 'values', 'screens', 'onKey'];

const fieldsOf = (schema) => branchesOf(schema).find(({ properties }) => properties).properties;
const section = (name) => fieldsOf(sections.find(({ key }) => key === name).describe());
const paragraphs = (...parts) => parts.flat().filter(Boolean).join('\n\n');

/** The items that have each key, in the order in which the keys first appear. */
function groups(items, keyOf) {
  return [...new Set(items.map(keyOf))].map((key) => [key, items.filter((item) => keyOf(item) === key)]);
}

function routes() {
  const rows = groups(operations, ({ path }) => path).map(([path, all]) => [
    code(path.replace(DISPLAY_PATH, '~')),
    all.map(({ methods, name }) => `${methods.join('/')} ${code(name)}`).join(', '),
    [...new Set(all.map(({ scopes }) => scopes.join('+') || 'any'))].join(', '),
  ]);
  return table(['Path', 'Methods and operations', 'Scopes'], rows);
}

function errors() {
  const byStatus = groups(Object.keys(PROBLEM_STATUS), (name) => PROBLEM_STATUS[name]);
  return byStatus.map(([status, names]) => `- ${status}: ${codes(names)}`).join('\n');
}

function commandTable() {
  const rows = commands.map((command) => [
    code(command.name()),
    command.summary() || command.description(),
    codes(command.options.map(({ long }) => long).filter((flag) => !SHARED_FLAGS.includes(flag))),
  ]);
  return table(['Command', 'Does', 'Flags'], rows);
}

function widgets() {
  const kinds = widgetKinds.map(({ properties }) => without(properties, ['type']));
  const { shared, own } = splitShared(kinds, 3);
  const each = widgetKinds.map(({ properties }, index) =>
    paragraphs(`### ${properties.type.enum[0]}`, fieldList(own[index])),
  );
  return paragraphs(fieldList(shared), each);
}

function boardSections() {
  const { shared, own } = splitShared(
    boards.map(({ options }) => options.properties),
    3,
  );
  const each = boards.map(({ name, options, commands }, index) => {
    const also = Object.keys(options.properties).filter((key) => key in shared);
    const facts = [
      also.length > 0 && `Shared: ${codes(also)}.`,
      commands.length > 0 && `Commands: ${codes(commands.map((command) => command.name))}.`,
    ];
    return paragraphs(`## ${name}`, fieldList(own[index]), facts.filter(Boolean).join(' '));
  });
  const keypads = keypadModels.map(({ name, options }) =>
    paragraphs(`## ${name} keypad`, fieldList(options.properties)),
  );
  return paragraphs(fieldList(shared), each, keypads);
}

/** What stands between each pair of markers in the manual. */
export const generated = {
  routes,
  errors,
  settings: () => fieldList(settingsSchema.properties),
  commands: commandTable,
  server: () => fieldList(section('server')),
  token: () => fieldList(section('auth').tokens.items.properties),
  display: () =>
    fieldList({
      ...without(commonSettings, EXPLAINED_APART),
      ...busRules.i2c.settings,
    }),
  keypad: () => fieldList(fieldsOf(keypadSchema())),
  mqtt: () => fieldList(section('mqtt')),
  lcdproc: () => fieldList(section('lcdproc')),
  screen: () => fieldList(without(screenFields, Object.keys(contentFields))),
  widgets,
  prompt: () => fieldList(questionSchema.properties),
  icons: () => `${[...icons].map(([name, { char }]) => `${code(name)} ${char}`).join(', ')}.`,
  boards: boardSections,
};
