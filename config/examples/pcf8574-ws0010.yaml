# yaml-language-server: $schema=../lcdhub.schema.json
# One of Winstar's character OLEDs, on the common backpack.
displays:
  desk:
    driver: pcf8574
    bus: /dev/i2c-1
    size: 16x2
    controller: ws0010
    backlightTimeoutMs: 600000 # against burn-in, it goes dark ten minutes after the last write
