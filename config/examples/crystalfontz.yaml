# yaml-language-server: $schema=../lcdhub.schema.json
# A Crystalfontz CFA635, with its six keys and four LEDs.
displays:
  server:
    driver: crystalfontz
    model: 635 # 533 and 633 are 16x2, 631 is 20x2, and 635, 735 and 835 are 20x4
    bus: /dev/ttyUSB0 # newer ones are /dev/ttyACM0; a name under /dev/serial/by-id/ survives replugging
    size: 20x4
