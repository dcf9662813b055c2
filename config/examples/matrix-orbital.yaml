# yaml-language-server: $schema=../lcdhub.schema.json
# A Matrix Orbital LK204-7T-1U, and an LCD on Adafruit's USB and serial backpack.
displays:
  rack:
    driver: matrix-orbital
    bus: /dev/ttyUSB0 # a name under /dev/serial/by-id/ survives replugging
    size: 20x4
    baudRate: 19200
    keyLayout: arrows # letters for a matrix keypad, or none
  desk:
    driver: matrix-orbital
    dialect: adafruit # a new backpack needs the store-settings device command, once
    bus: /dev/ttyACM0
    size: 16x2
