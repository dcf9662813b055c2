# yaml-language-server: $schema=../lcdhub.schema.json
# A ByVac BV4208.
displays:
  bench:
    driver: bv4208
    bus: /dev/i2c-1
    address: 0x21 # the datasheet's 0x42 is the 8-bit form
    size: 16x2
    timing: auto # write safe if characters go missing
