# yaml-language-server: $schema=../lcdhub.schema.json
# A 40x4 on a backpack whose RW line goes to the panel's E2. The panel's own RW is grounded.
displays:
  wide:
    driver: pcf8574
    bus: /dev/i2c-1
    size: 40x4
    pins: { rs: 0, e: 2, e2: 1, d4: 4, d5: 5, d6: 6, d7: 7, backlight: 3 } # the default
