# The Pi's address, temperature and load, with a warning that covers them while it runs hot.
version: 1

displays:
  pi:
    driver: pcf8574
    bus: /dev/i2c-1
    size: 20x4
    screens:
      address:
        template: |
          {{ system.hostname }}
          {{ system.ip }}
          Up {{ system.uptime | duration }}
          {{ system.cpuTemp | fixed: 1 }}°C
      load:
        widgets:
          - { type: text, row: 0, width: 9, template: 'CPU {{ system.cpuPercent | pad_left: 3 }}%' }
          - { type: sparkline, row: 0, col: 10, template: '{{ system.cpuPercent }}', min: 0, max: 100 }
          - { type: text, row: 1, width: 9, template: 'RAM {{ system.memoryPercent | pad_left: 3 }}%' }
          - { type: text, row: 2, width: 9, template: 'SD  {{ system.diskPercent | pad_left: 3 }}%' }
          - { type: text, row: 3, template: 'Load {{ system.load | fixed: 2 }}' }
      hot:
        when: system.cpuTemp > 80
        priority: 60
        align: center
        template: 'Too hot: {{ system.cpuTemp | round }}°C'
