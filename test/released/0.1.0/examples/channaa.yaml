# yaml-language-server: $schema=../lcdhub.schema.json
# A Channaa (Coptonix) I2C LC-Display Adapter.
displays:
  rack:
    driver: channaa
    bus: /dev/i2c-1
    address: 0x7F # the manual's 0xFE is the 8-bit form
    size: 20x4
