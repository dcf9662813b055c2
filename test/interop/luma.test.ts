import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { pixelArt } from '../oled/rig.js';
import { emulateBoard } from '../stand-in/board.js';
import { I2cStandIn } from '../stand-in/i2c.js';

/** Debian's own Python, which is the one that finds python3-luma.oled. */
const PYTHON = '/usr/bin/python3';

/** Shows a picture that has no symmetry, and prints it. */
const PROGRAM = `
import sys
from luma.core.interface.serial import i2c
from luma.oled import device
from PIL import Image, ImageDraw

chip, height = sys.argv[1], int(sys.argv[2])
oled = getattr(device, chip)(i2c(port=1, address=0x3C), height=height)
oled.persist = True
image = Image.new("1", oled.size)
draw = ImageDraw.Draw(image)
draw.rectangle(oled.bounding_box, outline=1)
draw.line((0, height - 1, 90, 0), fill=1)
draw.ellipse((96, 3, 124, 20), fill=1)
draw.text((5, 3), "luma", fill=1)
oled.display(image)
oled.contrast(77)
for y in range(height):
    print("".join("#" if image.getpixel((x, y)) else "." for x in range(128)))
`;

test.each([
  ['ssd1306', 64, []],
  ['ssd1306', 32, []],
  // luma also sends the SH1106 two commands that only the SSD1306 has.
  ['sh1106', 64, ['0x20 is not a command of the SH1106', '0x8D is not a command of the SH1106']],
])('luma.oled puts its picture on the emulated %s of 128x%d', async (chip, height, violations) => {
  const standIn = await I2cStandIn.start();
  onTestFinished(() => standIn.stop());
  const { emulator } = await emulateBoard(chip, { options: { pixels: `128x${height}` } });
  standIn.addBus(1).plug(emulator);

  const env = { ...process.env, ...standIn.env };
  const { stdout } = await promisify(execFile)(PYTHON, ['-c', PROGRAM, chip, String(height)], { env });
  expect(pixelArt(emulator.lcd.pixels())).toEqual(stdout.trim().split('\n'));
  expect([emulator.showing, emulator.brightness, emulator.lcd.violations]).toEqual([true, 77, violations]);
});
