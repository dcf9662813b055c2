# yaml-language-server: $schema=../lcdhub.schema.json
# Adafruit's I2C/SPI character LCD backpack, in I2C mode.
displays:
  desk:
    driver: mcp23008
    bus: /dev/i2c-1
    address: 0x20 # up to 0x27, by the A0 to A2 jumpers
    size: 16x2
    pins: adafruit # a preset, or a map such as { rs: 1, e: 2, d4: 3, d5: 4, d6: 5, d7: 6, backlight: 7 }
