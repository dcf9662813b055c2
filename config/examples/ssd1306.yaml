# yaml-language-server: $schema=../lcdhub.schema.json
# A 0.96-inch OLED of 128x64 pixels.
displays:
  desk:
    driver: ssd1306
    bus: /dev/i2c-1
    size: 21x8 # in characters; 10x4 gives letters of twice the size
    pixels: 128x64 # or 128x32, which holds up to 21x4
    backlightTimeoutMs: 600000 # against burn-in, it goes dark ten minutes after the last write
