# yaml-language-server: $schema=../lcdhub.schema.json
# A 1.3-inch OLED of 128x64 pixels.
displays:
  desk:
    driver: sh1106
    bus: /dev/i2c-1
    size: 10x4 # in characters, drawn at twice the size; up to 21x8 fit
    flip: false # true if it is mounted upside down
