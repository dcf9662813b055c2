import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { clientApi } from '../../openapi/client-api.js';
import { scratchDir } from '../support/daemon.js';

const BUILT = 'dist/server/client';
const read = (path) => readFileSync(path, 'utf8');

it('has types that match the API documents (else run `npm run generate`)', async () => {
  const [openapi, asyncapi] = ['openapi', 'asyncapi'].map((name) => JSON.parse(read(`openapi/${name}.json`)));
  expect(read('server/client/api.ts')).toBe(await clientApi(openapi, asyncapi));
});

it('imports nothing outside its folder, except ws on demand', () => {
  const imports = readdirSync(BUILT).flatMap(
    (file) => ts.preProcessFile(read(join(BUILT, file)), true, true).importedFiles,
  );
  expect(imports.map(({ fileName }) => fileName).filter((name) => !name.startsWith('./'))).toEqual(['ws']);
  expect(read(join(BUILT, 'socket.js'))).toContain("await import('ws')");
});

it('is typed for a user who has no other package', () => {
  const dir = scratchDir();
  cpSync(BUILT, join(dir, 'node_modules/lcdhub', BUILT), { recursive: true });
  cpSync('package.json', join(dir, 'node_modules/lcdhub/package.json'));
  const lines = [
    "import { LcdhubClient, type Widget } from 'lcdhub/client';",
    'const client = new LcdhubClient();',
    "const widgets: Widget[] = [{ type: 'bar', value: 1 }];",
    "const { revision }: { revision: number } = await client.call('screen', { display: 'a', name: 'b', widgets });",
    "await client.call('listDisplays');",
    "for await (const event of client.events()) if (event.type === 'key') event.key.trim();",
    "await client.call('text', { text: 'x' }); // wrong",
    "await client.call('txt'); // wrong",
    "widgets.push({ type: 'bar', text: 'x' }); // wrong",
    'for await (const event of client.events()) event.key; // wrong',
  ];
  writeFileSync(join(dir, 'use.mts'), lines.join('\n'));
  const options = { strict: true, types: [], module: ts.ModuleKind.NodeNext, skipDefaultLibCheck: true };
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([join(dir, 'use.mts')], options));
  const faulty = errors.map(
    ({ file, start }) => file.text.split('\n')[file.getLineAndCharacterOfPosition(start).line],
  );
  expect(faulty).toEqual(lines.filter((line) => line.endsWith('wrong')));
});
