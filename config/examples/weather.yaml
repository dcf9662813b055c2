# The weather from Open-Meteo, which needs no account. Put in your own latitude and longitude.
version: 1

displays:
  hall:
    driver: pcf8574
    bus: /dev/i2c-1
    size: 16x2
    values:
      weather:
        url: https://api.open-meteo.com/v1/forecast?latitude=59.91&longitude=10.75&current=temperature_2m,wind_speed_10m,precipitation
        everyMs: 600000
    screens:
      now:
        widgets:
          - { type: text, row: 0, width: 10, template: '{{ weather.current.temperature_2m | fixed: 1 }}°C' }
          - { type: clock, row: 0, col: 11 }
          - { type: text, row: 1, template: 'Wind {{ weather.current.wind_speed_10m | round }} km/h' }
      rain:
        when: weather.current.precipitation > 0
        template: |
          Take an umbrella
          {{ weather.current.precipitation }} mm of rain
