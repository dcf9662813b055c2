# yaml-language-server: $schema=../lcdhub.schema.json
# Two backpacks at one address, each on its own channel of a TCA9548A.
displays:
  left:
    driver: pcf8574
    bus: /dev/i2c-1
    address: 0x27
    size: 16x2
    mux: { address: 0x70, channel: 0 }
  right:
    driver: pcf8574
    bus: /dev/i2c-1
    address: 0x27
    size: 16x2
    mux: { address: 0x70, channel: 1 }
