import { constants, readdirSync, realpathSync } from 'node:fs';
import { orElse } from '../../or-else.js';
import { DeviceFile } from '../device-file/file.js';
import type { BusError } from '../error.js';
import { explainEvdev } from './explain.js';
import { nameOf } from './uapi.js';

/** The steadiest names first. */
const FOLDERS = ['/dev/input/by-id', '/dev/input/by-path', '/dev/input'];

/** Every event device under its steadiest path, with its name or why it cannot be asked. This grabs none. */
export async function listInputs(): Promise<
  ({ path: string; name: string } | { path: string; error: BusError })[]
> {
  const paths = new Map<string, string>();
  for (const folder of FOLDERS) {
    for (const name of orElse(() => readdirSync(folder), []).filter((entry) => entry.includes('event'))) {
      const path = `${folder}/${name}`;
      const device = orElse(() => realpathSync(path), path);
      if (!paths.has(device)) paths.set(device, path);
    }
  }
  return Promise.all(
    [...paths.values()].map(async (path) => {
      let file: DeviceFile | undefined;
      try {
        file = await DeviceFile.open(path, constants.O_RDONLY);
        return { path, name: nameOf(file) };
      } catch (error) {
        return { path, error: explainEvdev(error, path) };
      } finally {
        file?.close();
      }
    }),
  );
}
