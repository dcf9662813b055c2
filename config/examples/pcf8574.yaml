# yaml-language-server: $schema=../lcdhub.schema.json
# The common I2C backpack, soldered to the back of a 16x2 or 20x4 module.
displays:
  hall: # the id in URLs: /v1/displays/hall/text
    driver: pcf8574
    bus: /dev/i2c-1
    address: 0x27 # 0x3F on a PCF8574A; `lcdhub scan` shows it
    size: 20x4 # columns by rows
    pins: common # try mjkdz or lcm1602 if the board answers but shows nothing
    idle: # shown while there is nothing else
      widgets:
        - { type: clock, big: true, align: center }
    farewell: { text: Back soon, align: center, backlight: false }
