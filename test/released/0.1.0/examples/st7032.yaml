# yaml-language-server: $schema=../lcdhub.schema.json
# An AQM0802 or AQM1602. Its address is always 0x3E.
displays:
  badge:
    driver: st7032
    bus: /dev/i2c-1
    size: 8x2
    supplyVolts: 3.3 # set 5 on a 5 V supply, so that the booster stays off
