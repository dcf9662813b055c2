# A backpack, with a rotary encoder and two buttons on the header. Each switches its pin to ground.
version: 1

displays:
  hall:
    driver: pcf8574
    bus: /dev/i2c-1
    size: 16x2
    keypad:
      driver: gpio
      encoder: { a: 5, b: 6 } # GPIO (BCM) numbers; swap them if it turns the wrong way
      buttons: { Select: 17, Back: 27 } # the encoder's own button is Select
