import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';

export const pathOf = (name: string) => fileURLToPath(new URL(`../../${name}`, import.meta.url));
export const textOf = (name: string) => readFileSync(pathOf(name), 'utf8');

export const dashboard = JSON.parse(textOf('deploy/grafana-dashboard.json'));
export const dashboardQueries = dashboard.panels.flatMap(({ targets }) => targets);
export const alerts = parse(textOf('deploy/prometheus-alerts.yaml')).groups.flatMap(({ rules }) => rules);
