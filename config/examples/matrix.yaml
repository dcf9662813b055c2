# A backpack, and a 4x4 keypad on a second PCF8574 on the same bus.
version: 1

displays:
  door:
    driver: pcf8574
    bus: /dev/i2c-1
    size: 16x2
    keypad:
      driver: matrix
      address: 0x20
      size: 4x4 # rows on P0 to P3, columns on P4 to P7
