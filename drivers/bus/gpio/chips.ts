import { constants, readdirSync } from 'node:fs';
import { DeviceFile } from '../device-file/file.js';
import type { BusError } from '../error.js';
import { explainGpio, headerMissing } from './explain.js';
import { chipInfo } from './uapi.js';

/** Up to the Pi 3, the Pi 4 and the Pi 5. The chip's number has changed between kernels, and its label has not. */
const HEADER_LABELS = ['pinctrl-bcm2835', 'pinctrl-bcm2711', 'pinctrl-rp1'];

export interface ChipFacts {
  path: string;
  label: string;
  lines: number;
  isHeader: boolean;
}

export async function withChip<T>(path: string, work: (chip: DeviceFile) => T): Promise<T> {
  let chip: DeviceFile | undefined;
  try {
    chip = await DeviceFile.open(path, constants.O_RDWR);
    return work(chip);
  } catch (error) {
    throw explainGpio(error, path);
  } finally {
    chip?.close();
  }
}

/** Every chip, or why it cannot be asked. This takes no pin. */
export async function listChips(): Promise<(ChipFacts | { path: string; error: BusError })[]> {
  const paths = readdirSync('/dev')
    .filter((name) => /^gpiochip\d+$/.test(name))
    .sort((a, b) => a.length - b.length || a.localeCompare(b))
    .map((name) => `/dev/${name}`);
  return Promise.all(
    paths.map((path) =>
      withChip(path, chipInfo).then(
        (info) => ({ path, ...info, isHeader: HEADER_LABELS.includes(info.label) }),
        (error: unknown) => ({ path, error: explainGpio(error, path) }),
      ),
    ),
  );
}

/** The path of the chip that `bus` names. */
export async function chipPath(bus: string): Promise<string> {
  if (bus.startsWith('/')) return bus;
  const chips = await listChips();
  const opened = chips.filter((chip) => 'label' in chip);
  const header = opened.find(({ isHeader }) => isHeader);
  if (header) return header.path;
  // A chip that will not open may be the header's.
  const closed = chips.find((chip) => 'error' in chip);
  throw closed?.error ?? headerMissing(opened.map(({ path, label }) => `${path} (${label})`));
}
