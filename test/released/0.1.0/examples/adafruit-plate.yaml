# yaml-language-server: $schema=../lcdhub.schema.json
# Adafruit's RGB LCD plate with five buttons.
displays:
  plate:
    driver: adafruit-plate
    bus: /dev/i2c-1
    size: 16x2
    keypad:
      accept: Select # the plate has no # or * key to answer prompts with
      cancel: Left
