"""Shows rows of text with luma.oled. Each line that arrives on its socket is a JSON list of them."""

import json
import socket
import sys

from luma.core.interface.serial import i2c
from luma.core.render import canvas
from luma.oled import device
from PIL import FontFile, Image, ImageDraw, ImageFont

chip, mode, font_path, dots = sys.argv[1:4] + [json.loads(sys.argv[4])]
WIDTH, HEIGHT, LEFT = 6, 8, 1


def bitmap_font():
    """The emulator reads text by its dots, so this has lcdhub's letters. It is quicker than Pillow's own font."""
    font = FontFile.FontFile()
    for char, rows in dots.items():
        glyph = Image.frombytes("1", (WIDTH, HEIGHT), bytes(row << 3 for row in rows))
        font.glyph[ord(char)] = ((WIDTH, 0), (0, -HEIGHT, WIDTH, 0), (0, 0, WIDTH, HEIGHT), glyph)
    font.save(font_path)
    return ImageFont.load(font_path)


def with_canvas(lines):
    with canvas(oled) as draw:
        for row, line in enumerate(lines):
            draw.text((LEFT, row * HEIGHT), line, font=font, fill="white")


def with_kept_image(lines):
    for row, line in enumerate(lines):
        if shown.get(row) != line:
            kept_draw.rectangle((0, row * HEIGHT, oled.width, (row + 1) * HEIGHT - 1), fill=0)
            kept_draw.text((LEFT, row * HEIGHT), line, font=font, fill=1)
            shown[row] = line
    oled.display(kept)


font = bitmap_font()
oled = getattr(device, chip)(i2c(port=1, address=0x3C))
kept, shown = Image.new("1", oled.size), {}
kept_draw = ImageDraw.Draw(kept)
show = with_canvas if mode == "canvas" else with_kept_image

server = socket.create_server(("127.0.0.1", 0))
print(f"port {server.getsockname()[1]}.", flush=True)
for message in server.accept()[0].makefile():
    show(json.loads(message))
