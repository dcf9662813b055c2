import { connect } from 'node:net';
import { testDaemon } from '../support/daemon.js';
import { controller, eventually, hall, listenOnLoopback } from './rig.js';

/** The network between one daemon and its broker, which a test can cut. */
async function cableTo(broker) {
  const state = { up: true };
  const cable = await listenOnLoopback((near) => {
    if (!state.up) return near.destroy();
    const far = connect({ port: broker.port, host: '127.0.0.1', noDelay: true });
    far.on('error', () => undefined).on('close', () => near.destroy());
    near.on('close', () => far.end());
    near.pipe(far).pipe(near);
  });
  return Object.assign(state, cable);
}

export const said = ({ logs }, pattern) => logs.map(({ msg }) => msg).filter((msg) => pattern.test(msg));

/** Lets the daemon's time run, so that it tries again, until `condition` holds. */
export function retryUntil({ clock }, condition) {
  return eventually(async () => condition() || void (await clock.advance(100)));
}

/** A daemon, by default node `porch` with display `hall`, once it is on the broker, and a client beside it. */
export async function nodeOn(broker, { displays = { hall }, mqtt = {}, ...given } = {}) {
  const cable = await cableTo(broker);
  const settings = { url: `mqtt://127.0.0.1:${cable.port}`, node: 'porch', ...mqtt };
  const client = await controller(broker);
  const daemon = await testDaemon({ displays, mqtt: settings }, given);
  const births = () =>
    client.messages.filter(
      ({ topic, text, retain }) =>
        topic === `lcdhub/${settings.node}/availability` && text === 'online' && !retain,
    ).length;

  /** Until both sides have had each other's messages, and the glass and the state topic show them. */
  async function settle() {
    await client.sync(settings.node);
    await daemon.clock.advance(1000);
    await client.sync(settings.node);
  }
  await retryUntil(daemon, () => births() > 0);
  await settle();

  return {
    ...{ ...daemon, client, cable, settle },
    rows: (id = undefined) => daemon.glass(id).map((row) => row.trimEnd()),
    async send(topic, payload, options = {}) {
      await client.send(topic, payload, options);
      await settle();
    },
    async reload(next) {
      await daemon.reload({ displays: next, mqtt: settings });
      await settle();
    },
    /** Cuts the daemon off, runs `meanwhile`, and lets it back. */
    async outage(meanwhile = () => undefined) {
      const [losses, before] = [said(daemon, /^Lost/).length, births()];
      cable.up = false;
      cable.dropAll();
      await eventually(() => said(daemon, /^Lost/).length > losses);
      await meanwhile();
      cable.up = true;
      await retryUntil(daemon, () => births() > before);
      await settle();
    },
  };
}
