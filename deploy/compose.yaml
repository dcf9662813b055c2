# Reads config/lcdhub.yaml and .env from this folder. docs/deployment.md has the steps.
services:
  lcdhub:
    build: ..
    image: lcdhub
    container_name: lcdhub
    restart: unless-stopped
    ports:
      - '8420:8420' # '127.0.0.1:8420:8420' keeps it to this machine
    environment:
      LCDHUB_CONFIG: /etc/lcdhub/lcdhub.yaml
      LCDHUB_TOKEN: ${LCDHUB_TOKEN?put a token in .env, or leave it empty there if the config has an auth section}
      TZ: ${TZ:-UTC} # for clock widgets
    devices:
      - /dev/i2c-1:/dev/i2c-1
      # - /dev/ttyUSB0:/dev/ttyUSB0
      # - /dev/gpiochip0:/dev/gpiochip0 # the one that `lcdhub scan` calls the header
    # For an evdev keypad, with the /dev/input volume below. Under `devices` it would not survive a replug.
    # device_cgroup_rules: ['c 13:* r']
    # By number, because the image has other group names than the host.
    group_add:
      - ${I2C_GID:?put the number that stat -c %g /dev/i2c-1 prints in .env}
      # - '20' # stat -c %g /dev/ttyUSB0
      # - '993' # stat -c %g /dev/gpiochip0
      # - '996' # stat -c %g /dev/input/event0
    volumes:
      # The folder, not the file: most editors replace a file, and a reload would still see the old one.
      - ./config:/etc/lcdhub:ro
      - state:/var/lib/lcdhub # a folder in its place must belong to user 1000
      # - /dev/input:/dev/input:ro
    read_only: true
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    # Docker's default log grows until the SD card is full.
    logging:
      driver: local

volumes:
  state:
    name: lcdhub-state
