# yaml-language-server: $schema=../lcdhub.schema.json
# A Grove RGB LCD, or Waveshare's LCD1602 RGB.
displays:
  grove:
    driver: aip31068
    bus: /dev/i2c-1
    size: 16x2
    backlightChip: grove-v4 # answers at 0x62; grove-v5 at 0x30; waveshare at 0x60; none for a plain backlight
