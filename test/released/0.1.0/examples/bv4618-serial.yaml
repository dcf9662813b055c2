# yaml-language-server: $schema=../lcdhub.schema.json
# A ByVac BV4618 on a serial port.
displays:
  shed:
    driver: bv4618-serial
    bus: /dev/ttyUSB0 # a name under /dev/serial/by-id/ survives replugging
    size: 20x4
    baudRate: 9600
    txWired: true # false if the board's TX pin is not connected; there are then no keys
