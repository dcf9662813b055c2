# yaml-language-server: $schema=../lcdhub.schema.json
# A token for each program. Make yours with `lcdhub token`: the ones here are public.
server:
  host: 127.0.0.1 # change this to 0.0.0.0 for other machines, once the tokens are your own
  port: 8420
auth:
  tokens:
    - name: doorbell # may only read and write the hall display
      token: example-only-replace-me-1
      scopes: [read, write]
      displays: [hall]
    - name: owner # every scope, on every display
      token: example-only-replace-me-2 # or `tokenFile: /run/secrets/owner`
      scopes: [read, write, keys, admin]
displays:
  hall:
    driver: bv4618
    bus: virtual # emulated, so this file runs on any machine
    size: 20x4
