# yaml-language-server: $schema=../lcdhub.schema.json
# A ByVac BV4618 on I2C, with a 16-key keypad.
displays:
  hall:
    driver: bv4618
    bus: /dev/i2c-1
    address: 0x31 # the datasheet's 0x62 is the 8-bit form
    size: 20x4
    timing: auto # write safe if characters go missing
    keypad:
      pollMs: 20
      map: # over the default map; `lcdhub learn-keys` prints one for your wiring
        0xEE: '1'
