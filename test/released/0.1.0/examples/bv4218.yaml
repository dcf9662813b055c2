# yaml-language-server: $schema=../lcdhub.schema.json
# A ByVac BV4218 with a 12-key keypad.
displays:
  door:
    driver: bv4218
    bus: /dev/i2c-1
    address: 0x21 # the datasheet's 0x42 is the 8-bit form
    size: 16x2
    keypad:
      repeatDelayMs: 500 # a held key starts to repeat after this
      repeatMs: 100
