# yaml-language-server: $schema=../lcdhub.schema.json
# Two displays on an MQTT broker, where Home Assistant finds them by itself. See docs/mqtt.md.
mqtt:
  url: mqtt://127.0.0.1:1883 # mqtts:// for TLS
  node: porch # topics start with lcdhub/porch/; the default is the host name
  groups:
    signs: [hall, gate] # lcdhub/groups/signs/text reaches both, and members on other nodes
  # username: lcdhub
  # passwordFile: /run/secrets/mqtt
  # tlsCa: ca.pem
displays:
  hall:
    driver: bv4618
    bus: virtual # emulated, so this file runs on any machine
    size: 20x4
  gate:
    driver: adafruit-plate
    bus: virtual
    size: 16x2
