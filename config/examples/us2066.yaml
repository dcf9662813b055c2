# yaml-language-server: $schema=../lcdhub.schema.json
# A character OLED with a US2066 or an SSD1311, such as Newhaven's slim modules or Akizuki's SO1602A.
displays:
  desk:
    driver: us2066
    bus: /dev/i2c-1
    address: 0x3C # 0x3D with SA0 high
    size: 20x4
    supplyVolts: 3.3 # set 5 on a 5 V supply, so that its regulator is on
    romBank: a # b has Cyrillic capitals, and c katakana
    backlightTimeoutMs: 600000 # against burn-in, it goes dark ten minutes after the last write
