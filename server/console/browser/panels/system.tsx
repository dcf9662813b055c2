import type { VNode } from 'preact';
import { Bridges } from './bridges.js';
import { Buses } from './buses.js';
import { Webhook } from './webhook.js';

export function SystemPanel(): VNode {
  return (
    <>
      <Webhook />
      <Bridges />
      <Buses />
    </>
  );
}
