# A backpack, and a USB numpad. `lcdhub scan` lists the input devices.
version: 1

displays:
  door:
    driver: pcf8574
    bus: /dev/i2c-1
    size: 16x2
    keypad:
      driver: evdev
      device: /dev/input/by-id/usb-numpad-event-kbd
