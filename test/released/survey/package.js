// Prints the commands, variables and exports of a built checkout. It patches globals, so it runs as a process.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';

const root = process.argv[2];
const read = (file) => readFileSync(file, 'utf8');
const load = (file) => import(pathToFileURL(join(root, file)));
const manifest = JSON.parse(read(join(root, 'package.json')));

function valueSchema({ argChoices, variadic, defaultValue }) {
  const one = { type: 'string', enum: argChoices };
  return { anyOf: variadic ? [one, { type: 'array', items: one }] : [one], default: defaultValue };
}

function flagSchema(option) {
  if (option.required) return valueSchema(option);
  return option.optional ? { anyOf: [{ type: 'boolean' }, valueSchema(option)] } : { type: 'boolean' };
}

/** Each command's arguments and flags as a JSON Schema. A short flag is named with its long one. */
function describe(command, name) {
  const inputs = [
    ...command.registeredArguments.map((arg, at) => [`argument${at + 1}`, valueSchema(arg), arg.required]),
    ...command.options.flatMap((option) => [
      [option.long ?? option.short, flagSchema(option), option.mandatory],
      ...(option.short && option.long ? [[`${option.short} for ${option.long}`, {}]] : []),
    ]),
  ];
  const required = inputs.filter(([, , needed]) => needed).map(([input]) => input);
  return [
    [name, { properties: Object.fromEntries(inputs), required }],
    ...command.commands.flatMap((sub) =>
      [sub.name(), ...sub.aliases()].flatMap((word) => describe(sub, `${name} ${word}`)),
    ),
  ];
}

/** Loads the command line, and takes its commands where it would parse its arguments. */
async function commands() {
  const { Command } = createRequire(join(root, 'package.json'))('commander');
  let program;
  Command.prototype.parseAsync = async function () {
    program = Object.fromEntries(describe(this, this.name()));
  };
  await load(manifest.bin.lcdhub);
  return program;
}

/** Those that the loader asks for, since it derives their names, and those that the code names in quotes. */
async function variables() {
  const asked = [];
  const { loadConfig } = await load('dist/config/load.js');
  loadConfig({ env: new Proxy({}, { get: (_, name) => void asked.push(String(name)) }) });
  const quoted = readdirSync(join(root, 'dist'), { recursive: true })
    .filter((file) => file.endsWith('.js'))
    .flatMap((file) => read(join(root, 'dist', file)).match(/(?<=')LCDHUB_\w+(?=')/g) ?? []);
  return [...asked, ...quoted].filter((name) => name.startsWith('LCDHUB_')).map((name) => `variable ${name}`);
}

/** The names that a declaration file exports. */
function declared(file) {
  const text = read(file);
  const all = (pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
  return [
    ...all(/^export (?:declare )?(?:type|interface|class|const|function) (\w+)/gm),
    ...all(/^export (?:type )?\{(.*?)\}/gms).flatMap((list) => list.match(/\w+(?=\s*(,|$))/g) ?? []),
    ...all(/^export (?:type )?\* from '(.*)\.js'/gm).flatMap((to) =>
      declared(join(dirname(file), `${to}.d.ts`)),
    ),
  ];
}

async function exported([entry, target]) {
  if (!target.types) return [`export ${entry}`];
  const values = Object.entries(await load(target.default)).flatMap(([name, value]) => [
    name,
    ...Object.getOwnPropertyNames(value.prototype ?? {}).map((method) => `${name}.${method}`),
  ]);
  const types = declared(join(root, target.types)).map((name) => `type ${name}`);
  return [...values, ...types].map((name) => `export ${entry} ${name}`);
}

const names = await Promise.all([variables(), ...Object.entries(manifest.exports).map(exported)]);
process.stdout.write(JSON.stringify({ commands: await commands(), names: names.flat() }));
