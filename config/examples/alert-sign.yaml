# A sign that says "All clear" until monitoring says otherwise. Give this URL to Alertmanager, Grafana or Uptime Kuma:
#   http://raspberrypi.local:8420/v1/displays/sign/webhook?token=replace-this-with-your-own
version: 1

server:
  host: 127.0.0.1 # change this to 0.0.0.0 for other machines, once the token below is your own

auth:
  tokens:
    # Make a token with `lcdhub token`.
    - { name: monitoring, token: replace-this-with-your-own, scopes: [write] }

displays:
  sign:
    driver: pcf8574
    bus: /dev/i2c-1
    size: 20x4
    idle:
      widgets:
        - { type: text, row: 1, text: All clear, align: center }
        - { type: clock, row: 2, align: center }
