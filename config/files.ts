import { readFileSync, statSync } from 'node:fs';
import { DecodeError, decodeText } from '../server/text/decode.js';
import { Setting } from './setting.js';
import { parseYaml } from './yaml.js';

const LARGEST_BYTES = 256 * 1024;

type OnFile = (path: string, namedBy: Setting) => void;

let onFile: OnFile | undefined;

/** Runs a load, and tells of each file that a setting in it names, whether or not that can be read. */
export function noticingFiles<T>(load: () => T, listener: OnFile): T {
  onFile = listener;
  try {
    return load();
  } finally {
    onFile = undefined;
  }
}

/** Reads the file that a setting names, or reports on that setting why not. */
export function readText(path: string, namedBy: Setting): string | undefined {
  if (namedBy.source.file !== undefined) onFile?.(path, namedBy);
  const refuse = (why: string): void => {
    namedBy.fail(`cannot read ${path}: ${why}`);
  };
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) {
      refuse(
        'it is a directory. Name a file; Docker makes a directory when it mounts a file that is missing.',
      );
    } else if (stats.size > LARGEST_BYTES || !(stats.isFile() || stats.isFIFO())) {
      refuse(`it is not a plain file of at most ${LARGEST_BYTES / 1024} KiB. Check the path.`);
    } else {
      return decodeText(readFileSync(path), undefined, (warning) => {
        namedBy.warn(`${path}: ${warning}`);
      });
    }
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (error instanceof DecodeError) refuse(error.message);
    else if (code === 'EACCES') refuse(`permission denied. Let user ${process.getuid?.() ?? ''} read it.`);
    else refuse(`${code === 'ENOENT' ? 'there is no such file' : code}. Check the path.`);
  }
  return undefined;
}

/** The top of a YAML or JSON file, or undefined once its problems are reported. */
export function readDocument(file: string, namedBy: Setting): Setting | undefined {
  const text = readText(file, namedBy);
  if (text === undefined) return undefined;
  const { value, lineOf, mistakes } = parseYaml(text);
  const source = { file, lineOf };
  for (const mistake of mistakes) namedBy.findings.push({ source, path: [], ...mistake });
  if (mistakes.length > 0) return undefined;
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
    return new Setting(value, source, namedBy.findings);
  }
  const message =
    'the file holds no settings. Write them as `name: value` lines of YAML, or as a JSON object.';
  namedBy.findings.push({ source, path: [], message });
  return undefined;
}
