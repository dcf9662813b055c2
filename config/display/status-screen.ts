const LINES = [
  '{{ system.hostname }}',
  '{{ system.ip }}',
  'CPU {{ system.cpuPercent }}%{% if system.cpuTemp %} {{ system.cpuTemp | round }}°C{% endif %}',
  'Up {{ system.uptime | duration }}',
];

/** The idle screen of a new display: how to reach this machine, and how it is doing. */
export function statusScreen(rows: number): { template: string; overflow: 'scroll' } {
  return { template: (rows === 1 ? LINES.slice(1, 2) : LINES.slice(0, rows)).join('\n'), overflow: 'scroll' };
}
