import { expect, test } from 'vitest';
import { alerts, dashboardQueries } from './files.js';
import { scrape } from './scrape.js';

/** Prometheus adds these itself. */
const OF_THE_SCRAPE = ['job', 'instance'];

const captures = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, first]) => first);

/** The label names of each series that has a sample. */
async function exportedSeries() {
  const samples = (await scrape()).matchAll(/^(\w+)(\{.*\})? /gm);
  return new Map([
    ['up', []],
    ...[...samples].map(([, name, labels]) => [name, captures(labels ?? '', /(\w+)="/g)]),
  ]);
}

/** `template` is the text in which Grafana or Prometheus fills in labels. */
function unknownNames(series, expr: string, template: string) {
  const grouping = /\b(?:by|on) \(([^)]*)\)/g;
  const bare = expr.replace(grouping, '').replace(/\{[^}]*\}|\[[^\]]*\]|\b(or|and|unless|offset)\b/g, ' 0 ');
  const metrics = captures(bare, /\b([a-z]\w*)\b(?!\s*\()/g);
  expect(metrics, expr).not.toEqual([]);
  const labels = [
    ...captures(expr, grouping).flatMap((list) => list.split(', ')),
    ...captures(expr, /(\w+)(?:=~?|!=|!~)"/g),
    ...captures(template, /\{\{ ?(?:\$labels\.)?(\w+) ?\}\}/g),
  ];
  const known = [...OF_THE_SCRAPE, ...metrics.flatMap((metric) => series.get(metric) ?? [])];
  return [...metrics.filter((name) => !series.has(name)), ...labels.filter((name) => !known.includes(name))];
}

test('the dashboard uses only metrics and labels that the daemon exports', async () => {
  const series = await exportedSeries();
  const unknown = dashboardQueries.flatMap(({ expr, legendFormat }) =>
    unknownNames(series, expr, legendFormat),
  );
  expect(unknown).toEqual([]);
});

test('the alerts use only metrics and labels that the daemon exports', async () => {
  const series = await exportedSeries();
  const unknown = alerts.flatMap(({ expr, annotations }) => unknownNames(series, expr, annotations.summary));
  expect(unknown).toEqual([]);
});

test('a misspelt metric or label in a query is noticed', async () => {
  const expr = 'sum by (screen) (rate(lcdhub_keys_total{panel="a"}[5m])) / lcdhub_displays_up';
  const unknown = unknownNames(await exportedSeries(), expr, '{{bus}}');
  expect(unknown).toEqual(['lcdhub_displays_up', 'screen', 'panel', 'bus']);
});

test('every metric explains itself, as the manual promises', async () => {
  const text = await scrape();
  expect(captures(text, /^# HELP (\w+) .+\.$/gm)).toEqual(captures(text, /^# TYPE (\w+)/gm));
  expect(text).toContain('# HELP lcdhub_display_up ');
});
