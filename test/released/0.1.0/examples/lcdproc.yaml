# yaml-language-server: $schema=../lcdhub.schema.json
# In place of LCDd: LCDproc clients connect to port 13666, and take turns with REST screens.
displays:
  hall:
    driver: bv4618
    bus: virtual # emulated, so this file runs on any machine
    size: 20x4
lcdproc: # with nothing under it, these are the defaults
  host: 127.0.0.1 # the protocol has no authentication
  port: 13666
  display: hall # needed only when there are several
  menuKey: Escape # the keypad's * key
