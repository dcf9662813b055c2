import { start } from '../conformance/boards.js';
import { spoil } from '../support/faults.js';

/** A daemon with one OLED. `sent` has the bytes of each write to it, without the address. */
export async function oledDaemon(driver = 'ssd1306', size = '21x8', settings = {}) {
  const t = await start({ driver }, size, settings);
  const sent = [];
  spoil(t.bench.bus(), ({ bytes }) => void (bytes && sent.push([...bytes])));
  return { ...t, sent, art: (...box) => pixelArt(t.emulator().controller.pixels(), ...box) };
}

/** A part of the glass, with # for a lit pixel. */
export function pixelArt(pixels, left = 0, top = 0, width = 128, height = pixels.length / 128) {
  return Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => (pixels[(top + y) * 128 + left + x] ? '#' : '.')).join(''),
  );
}
