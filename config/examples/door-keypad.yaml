# A door keypad. Your own service checks the code and opens the door; what it answers is shown.
version: 1

displays:
  door:
    driver: pcf8574
    bus: /dev/i2c-1
    size: 16x2
    keypad: { driver: matrix, address: 0x20, size: 4x4 }
    backlightTimeoutMs: 20000
    idle:
      lines: [Type the code, or A to ring]
    onKey:
      A: { url: 'http://127.0.0.1:9000/bell' }
      digits:
        ask: { type: pin, title: Door code, minLength: 4 }
        # It gets {"display": "door", "key": "1", "value": "1234"}, and answers 403 to a wrong code.
        then: { url: 'http://127.0.0.1:9000/unlock' }
