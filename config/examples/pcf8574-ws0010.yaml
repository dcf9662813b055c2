# yaml-language-server: $schema=../lcdhub.schema.json
# One of Winstar's character OLEDs, on the common backpack.
displays:
  desk:
    driver: pcf8574
    bus: /dev/i2c-1
    size: 16x2
    controller: ws0010
    backlightTimeoutMs: 60000 # switches the pixels off, so that they do not burn in
