# yaml-language-server: $schema=../lcdhub.schema.json
# An LCD wired straight to the header. Connect its RW to ground.
displays:
  bench:
    driver: gpio
    bus: gpio # the header's chip, on any Raspberry Pi
    size: 20x4
    pins: { rs: 20, e: 21, d4: 6, d5: 13, d6: 19, d7: 26 } # GPIO (BCM) numbers; backlight and e2 are optional
